"""The jobs: which rows of the operations each has, and its values in any table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from shoplab.instances.tables.cells.columns import Cell, Column, Value
from shoplab.instances.tables.cells.names import clean_name, read_names, refuse_near_twins
from shoplab.instances.tables.joining.jobs import (
    Jobs,
    jobs_of_operations,
    one_job_per_row,
    one_per_job,
)
from shoplab.instances.tables.joining.keys import best_index, unknown
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.links import route_key
from shoplab.instances.tables.recognition.reading import Reading, is_completed, of_kind
from shoplab.models.errors import InputError

Reader = Callable[[Reading, Column], Sequence[Value | None]]

_MOST_COMPARED = 2000  # routings; the search for a misspelt one is quadratic


@dataclass
class Orders:
    """Lists have one entry per job."""

    operations: Reading
    routes: Jobs  # by job or by product, the rows of the operations
    names: list[str]
    route_names: list[str]  # keys of `routes`
    rows: dict[Reading, Sequence[int | None]] = field(default_factory=dict)  # in other tables
    keys: list[dict[str, list[int]]] = field(default_factory=list)  # the jobs that a name means

    @property
    def are_named(self) -> bool:
        return bool(self.rows) or "job" in self.operations.roles

    def values(self, role: str, what: str, read: Reader[Value]) -> list[Value | None] | None:
        """Each job's value, from whichever tables give it. None if no column has the role."""
        if column := self.operations.roles.get(role):
            values = one_per_job(self.routes, column, read(self.operations, column), what)
            by_route = dict(zip(self.routes, values, strict=True))
            return self.own_values(role, what, read, [by_route[name] for name in self.route_names])
        is_given = any(role in table.roles for table in self.rows)
        return self.own_values(role, what, read) if is_given else None

    def own_values(
        self, role: str, what: str, read: Reader[Value], known: Sequence[Value | None] = ()
    ) -> list[Value | None]:
        """From the tables of orders and products alone. They must agree with what is `known`."""
        found = list(known) or [None] * len(self.names)
        for table, rows in self.rows.items():
            if column := table.roles.get(role):
                cells = read(table, column)
                for job, row in enumerate(rows):
                    if row is None or cells[row] is None:
                        continue
                    if found[job] not in (None, cells[row]):
                        cause = f"another table gives job {self.names[job]!r} another {what}"
                        raise column.error(row, cause)
                    found[job] = cells[row]
        return found

    def filled_from_steps(
        self, found: list[Value | None], of_rows: Sequence[Value | None]
    ) -> list[Value | None]:
        """A job without a value takes the one that the rows of its steps agree on."""
        given = {
            name: {of_rows[row] for row in rows} - {None} for name, rows in self.routes.items()
        }
        agreed = {name: values.pop() for name, values in given.items() if len(values) == 1}
        pairs = zip(found, self.route_names, strict=True)
        return [agreed.get(name) if value is None else value for value, name in pairs]


def read_orders(readings: list[Reading], findings: Findings) -> Orders:
    operations = of_kind(readings, "operations")[0]
    tables = sorted(of_kind(readings, "orders"), key=lambda table: -table.size)
    link = route_key(operations, tables)
    routes = _routes(operations, link)
    if link is None or not tables:
        names = list(routes)
        orders = Orders(
            operations, routes, names, names, {}, [{n: [j] for j, n in enumerate(names)}]
        )
    else:
        tables.sort(key=lambda table: link != "job" and link not in table.roles)
        orders = _of_table(operations, routes, tables.pop(0), link, findings)
    for table in tables:
        column = table.roles.get("job") or table.roles["product"]
        orders.rows[table] = _rows_by_job(orders, column)
    for table in of_kind(readings, "products"):
        orders.rows[table] = _rows_by_product(orders, table)
    return orders


def _routes(operations: Reading, link: str | None) -> Jobs:
    if link is None:
        return {str(row): [row] for row in range(operations.size)}
    column = operations.roles[link]
    if operations.has_steps:
        return jobs_of_operations(column, link)
    return one_job_per_row(column)


def _of_table(
    operations: Reading, routes: Jobs, table: Reading, link: str, findings: Findings
) -> Orders:
    names, column = _order_names(table, findings), operations.roles[link]
    keys = [{name: [job] for job, name in enumerate(names)}]
    for key in filter(None, [table.roles.get("job"), *table.keys]):
        keys.append({})
        for job, name in enumerate(key.map(clean_name)):
            keys[-1].setdefault(name, []).append(job)
    place, by_key = f"table {operations.name!r}", []
    if link != "job":
        route_names = read_names(table.roles[link], link)
        referring = table.roles[link]
        _warn_of_stray_steps(operations, routes, set(route_names), findings)
    else:
        index = best_index(column, keys)
        route_names, referring = names.copy(), table.roles.get("job") or table.roles["product"]
        for name, rows in routes.items():
            if name not in index:
                raise column.error(
                    rows[0], str(unknown(name, "job", f"table {table.name!r}", index))
                )
            if len(index[name]) > 1:
                raise referring.error(index[name][1], f"job {name!r} has several rows")
            route_names[index[name][0]] = name
            by_key.append(index[name][0])
    joined = set(by_key)
    for job, name in enumerate(route_names):
        if name not in routes or (link == "job" and job not in joined):
            if not is_completed(table, job):
                raise referring.error(job, str(unknown(name, link, place, routes)))
            route_names[job] = next(iter(routes))  # it is left out by its status
    return Orders(operations, routes, names, route_names, {table: range(table.size)}, keys)


def _warn_of_stray_steps(
    operations: Reading, routes: Jobs, ordered: set[str], findings: Findings
) -> None:
    """Routings may outlast the orders, but a misspelt product would take a step from another."""
    column = operations.roles.get("step")
    if column is None or len(routes) > _MOST_COMPARED:
        return
    steps = {name: {column.cells[row] for row in rows} for name, rows in routes.items()}
    wanted = [name for name in routes if name in ordered]
    for stray in (name for name, own in steps.items() if name not in ordered and len(own) == 1):
        lacking = [name for name in wanted if steps[name].isdisjoint(steps[stray])]
        alike = [name for name in lacking if name in stray] or get_close_matches(stray, lacking, 1)
        if alike:
            findings.warn(
                f"No order is for {stray!r}, whose only step is one that {alike[0]!r} lacks. "
                "Check that it is not misspelt."
            )
            return


def _order_names(table: Reading, findings: Findings) -> list[str]:
    """The lines of one order, each for another product, are separate jobs."""
    column, product = table.roles.get("job"), table.roles.get("product")
    if column is None:
        names = read_names(table.roles["product"], "product")
        if len(set(names)) == len(names):
            return names
        findings.note("The orders have no names, so each goes by its product and its row.")
        return [
            f"{name} (row {row})"
            for name, row in zip(names, table.roles["product"].rows, strict=True)
        ]
    names = read_names(column, "job")
    refuse_near_twins(column, names, "job")
    if len(set(names)) < len(names) and product:
        lines = [f"{a} / {b}" for a, b in zip(names, product.map(clean_name), strict=True)]
        if len(set(lines)) == len(lines):
            findings.note(f"Each line of an order is a job, such as {lines[0]!r}.")
            return lines
    return list(one_job_per_row(column, advice=False))


def _rows_by_job(orders: Orders, column: Column) -> list[int | None]:
    index = best_index(column, orders.keys)
    rows: list[int | None] = [None] * len(orders.names)
    for name, (row,) in one_job_per_row(column, advice=False).items():
        if name not in index:
            raise column.error(row, str(unknown(name, "job", "the other tables", index)))
        for job in index[name]:
            rows[job] = row
    return rows


def _rows_by_product(orders: Orders, table: Reading) -> list[int | None]:
    indexes: list[Mapping[str, list[int]]] = [
        one_job_per_row(column, "product", advice=False)
        for column in (table.roles["product"], *table.keys)
    ]
    holders = [
        reading for reading in (*orders.rows, orders.operations) if reading.kind != "products"
    ]
    role = "product" if any("product" in reading.roles for reading in holders) else "job"

    def read(_: Reading, column: Column) -> list[int | None]:
        index = best_index(column, indexes)

        def row(cell: Cell) -> int | None:
            name = clean_name(cell)
            if name and name not in index:
                raise unknown(name, "product", f"table {table.name!r}", index)
            return index[name][0] if name else None

        return column.map(row)

    try:
        rows = orders.values(role, "product", read)
    except InputError:
        if table.has("family"):
            raise
        rows = None  # the table only describes, so what it lacks does no harm
    return rows or [None] * len(orders.names)
