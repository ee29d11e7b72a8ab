"""One job shop, and one flexible one, in the many layouts that people give them."""

import re

import pytest

import shoplab as sl
from shoplab.instances.losses import lost_data

ROUTED = sl.Instance.job_shop([[(0, 4), (1, 3), (2, 2)], [(1, 5), (2, 1), (0, 7)]])
FLEXIBLE = sl.Instance.job_shop([[{0: 4, 1: 6}, (1, 3)], [(0, 5), {0: 2, 1: 1}]])
LINE = sl.Instance.flow_shop([[4, 3], [5, 1], [2, 7]])
TIMES = "job,O1,O2,O3 / B,5,1,7 / A,4,3,2"

LAYOUTS = [
    (ROUTED, {"t": "job,recipe / A,X 4 min → Y 3 min → Z 2 min / B,Y 5 min → Z 1 min → X 7 min"}),
    (ROUTED, {"t": "job,route / A,M1(4) > M2(3) > M3(2) / B,M2(5) > M3(1) > M1(7)"}),
    (ROUTED, {"t": "job,operations / A,Saw:4; Mill:3; Drill:2 / B,Mill:5; Drill:1; Saw:7"}),
    (ROUTED, {"t": 'job,tasks / 0,"[(0, 4), (1, 3), (2, 2)]" / 1,"[(1, 5), (2, 1), (0, 7)]"'}),
    (ROUTED, {"t": "job,Op1,Op2,Op3 / A,M1(4),M2(3),M3(2) / B,M2(5),M3(1),M1(7)"}),
    (
        ROUTED,
        {"t": 'job,machine sequence,processing times / A,M1-M2-M3,"4,3,2" / B,M2-M3-M1,"5,1,7"'},
    ),
    (ROUTED, {"t": "job,route,M1,M2,M3 / A,1-2-3,4,3,2 / B,2-3-1,7,5,1"}),
    (
        ROUTED,
        {
            "t": "job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3 / "
            "A,X,4,Y,3,Z,2 / B,Y,5,Z,1,X,7"
        },
    ),
    (ROUTED, {"t": "job,M1,M2,M3,P1,P2,P3 / A,1,2,3,4,3,2 / B,2,3,1,5,1,7"}),
    (
        ROUTED,
        {
            "t": "| job | machine | time | / |---|---|--:| / "
            "|A|X|4| / |A|Y|3| / |A|Z|2| / |B|Y|5| / |B|Z|1| / |B|X|7|"
        },
    ),
    (ROUTED, {"t": "job machine time / A X 4 / A Y 3 / A Z 2 / B Y 5 / B Z 1 / B X 7"}),
    (ROUTED, {"a": "job,O1,O2,O3 / B,Y,Z,X / A,X,Y,Z", "b": "job,O1,O2,O3 / A,4,3,2 / B,5,1,7"}),
    (ROUTED, {"machines": "0,1,2 / 1,2,0", "times": "4,3,2 / 5,1,7"}),
    (
        ROUTED,
        {
            "sequence": "job,O1,O2,O3 / A,1,2,3 / B,2,3,1",
            "times": "job,M1,M2,M3 / A,4,3,2 / B,7,5,1",
        },
    ),
    (FLEXIBLE, {"t": "job,step,M1,M2 / A,1,4,6 / A,2,-,3 / B,1,5,0 / B,2,2,1"}),
    (FLEXIBLE, {"t": "job,operation,M1,M2 / A,Cut,4,6 / A,Bend,,3 / B,Cut,5, / B,Bend,2,1"}),
    (FLEXIBLE, {"t": "job,step,options / A,1,M1:4|M2:6 / A,2,M2:3 / B,1,M1:5 / B,2,M1:2|M2:1"}),
    (
        FLEXIBLE,
        {"t": "job,step,machines,time / A,1,M1|M2,4|6 / A,2,M2,3 / B,1,M1,5 / B,2,M1|M2,2|1"},
    ),
    (FLEXIBLE, {"t": "job,route / A,M1[4] or M2[6] -> M2[3] / B,M1[5] -> M1[2] | M2[1]"}),
    (
        FLEXIBLE,
        {
            "t": "job,step,machine 1,time 1,machine 2,time 2 / "
            "A,1,X,4,Y,6 / A,2,Y,3,, / B,1,X,5,, / B,2,X,2,Y,1"
        },
    ),
    (LINE, {"t": "Machine,J1,J2,J3 / M1,4,5,2 / M2,3,1,7"}),
    (LINE, {"t": ",1,2,3 / Machine 1,4,5,2 / Machine 2,3,1,7"}),
    (LINE, {"t": "Nummer des Dings,M1,M2 / 1,4,3 / 2,5,1 / 3,2,7"}),
    (LINE, {"t": "Foo,Cut,Weld / 2,4,3 / 3,5,1 / 1,2,7"}),
    (sl.Instance.flow_shop([[4, 3]], due=[9]), {"t": "job,p1,p2,d / 1,4,3,9"}),
    (LINE, {"t": "job,Cut,Pack,Total time / A,4,3,7 / B,5,1,6 / C,2,7,9"}),
    (
        sl.Instance.single_machine([4, 2], due=[5, 9]),
        {"t": "Job,A,B / Processing time,4,2 / Due date,5,9"},
    ),
    (sl.Instance.single_machine([4, 2], release=[0, 3]), {"t": "i,p_i,r_i / 1,4,0 / 2,2,3"}),
]


def load(folder, tables):
    path = folder(**tables)
    return sl.load(path if len(tables) > 1 else path / "t.csv")


@pytest.mark.parametrize(("expected", "tables"), LAYOUTS)
def test_a_layout_is_read(folder, expected, tables):
    instance = load(folder, tables)
    assert (instance.shop, lost_data(expected, instance)) == (expected.shop, [])


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"t": "item,length,width / A,3,4"}, "no column holds the duration"),
        ({"t": "job,M1,M2,Pallets / A,3,4,2"}, "'Pallets' (2) may not be"),
        ({"t": "job,M1,M10,M2 / A,3,4,2"}, '--column "machines=M1,M2,M10"'),
        ({"t": "job,M1,M2,time / A,3,4,2"}, "'time' stands beside 'M1', 'M2'"),
        ({"t": 'job,machines,time / A,"X,Y","3,4"'}, "may be a route or a choice of machines"),
        ({"t": "job,route / A,M1[4] -> M2[3] / B,M2[5] / C,M1[4] -> M2"}, "row 4, column 'route'"),
        ({"t": "job,route,times / A,X-Y-Z,3;4;5 / B,X-Y,3"}, "row 3, column 'times'"),
        ({"routing": "job,O1,O2,O3 / A,1,2,3 / C,2,3,1", "times": TIMES}, "job 'C' is in only one"),
        ({"routing": "job,M1,M2 / A,2,1", "times": "job,M1,M2 / A,4,5"}, "both headed by machines"),
    ],
)
def test_a_shape_needs_evidence(folder, tables, message):
    with pytest.raises(sl.InputError, match=re.escape(message)):
        load(folder, tables)


@pytest.mark.parametrize("text", ["job,Alpha,Beta / A,3,4", TIMES])
def test_a_flow_shop_without_evidence_gives_a_warning(folder, text):
    with pytest.warns(sl.InputWarning, match='--column "machines='):
        assert load(folder, {"t": text}).shop == "flow_shop"
