"""Tables that are wrong or ambiguous: the message has the place, the cause and the way out."""

import re

import pytest

import shoplab as sl
from tests.instances.samples import DATED

OPERATIONS = "job,step,machine,duration,due\nA,1,Saw,3,9\n"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (OPERATIONS + "\nA,2,Mill,x,9", {}, "row 4, column 'duration': 'x' is not a number"),
        (OPERATIONS + "A,2,Mill,,9", {}, "row 3, column 'duration': the duration is missing"),
        (OPERATIONS + "A,2,Mill,-1,9", {}, "row 3, column 'duration': the duration is -1"),
        (OPERATIONS + "A,2,Mill,1e30,9", {}, "row 3, column 'duration': '1e30' is too large"),
        (OPERATIONS + "A,2,,1,9", {}, "row 3, column 'machine': the machine is missing"),
        (OPERATIONS + ",2,Mill,1,9", {}, "row 3, column 'job': the job is missing"),
        (OPERATIONS + "A,,Mill,1,9", {}, "row 3, column 'step': the step is missing"),
        (OPERATIONS + "A,1,Saw,1,9", {}, "row 3, column 'step': job 'A' has step 1 twice on 'Saw'"),
        (OPERATIONS + "A,2,Mill,1,8", {}, "has the due date 8 here, but 9 in row 2"),
        (OPERATIONS + "A,2,Mill,1,5,9", {}, "row 3, column F: '9' lies beyond the last"),
        (OPERATIONS + "A,2,saw,1,9", {}, "'saw' hardly differs from 'Saw' in row 2"),
        (OPERATIONS + 'A,2,"Mill,1,9\nB,1,Saw,2,9\n', {}, "row 3: a quote opens here"),
        (OPERATIONS + "A,2,Saw,1,9", {"permutation": True}, "from machine 'Saw' to 'Saw'"),
        (OPERATIONS, {"columns": {"duration": "Mins"}}, "no column is headed so"),
        (OPERATIONS, {"columns": {"duraton": "due"}}, "Did you mean duration"),
        (OPERATIONS, {"sheet": "Plan"}, "--sheet does not apply"),
        ("job,machine,duration\n", {}, "has no rows below the headings"),
        ("Thing,Where,Minutes\nA,M1,3", {}, "no row of headings was found"),
        ("job,machine,Minutes\nA,Saw,3", {}, '--column "duration=Minutes"'),
        ("job,Where,duration\nA,Saw,3\nA,Mill,1", {}, "job 'A' is in row 2 too"),
        ("job,duration,run time\nA,3,4", {}, "could both be the duration"),
        ("job,Cut,Pack,Quantity\nA,3,4,5", {}, "Give --per-piece or --per-order"),
        ("job,machine,Machine 2,time\nA,X,Y,5", {}, "may hold alternative machines"),
        ("job,duration,Priority\nA,3,1", {}, "if larger numbers matter more"),
        ("job,Cut,Pack,Deadlnie\nA,3,1,9", {}, "column 'Deadlnie' (9) may hold the due date"),
        ("job,Cut,Pack,duration\nA,3,1,4", {}, "is the sum of 'Cut', 'Pack'"),
        ("job,Cut,Pack\nA,3,1\nB,l,2", {}, "row 3, column 'Cut': 'l' is not a number"),
        ("job,Cut,Pack\nA,3,1\nB,,", {}, "row 3, column 'Cut': the job has no duration"),
        ("job,Cut,,Pack\nA,3,1,2", {}, "column C holds numbers but has no heading"),
        ("job,duration,weight\nA,3,-1", {}, "row 2, column 'weight': the weight is -1"),
        ("job,duration,release\nA,3,-1", {}, "row 2, column 'release': the release date is -1"),
        ("job,duration,due\nA,3,NaN", {}, "'NaN' is not a number"),
        ("job;duration\nA;1.250", {}, "'1.250' may be 1.25 or 1250; give --decimal"),
        ('job,duration\nA,"1,250"', {}, "'1,250' may be 1250 or 1.25"),
        ("job,time (h),due (days)\nA,3,1", {}, "a working day may be 8 hours or 24"),
        ("job,time (min)\nA,3", {"unit": "hours"}, "the heading of the durations says minutes"),
        ("job,time\nA,3\nB,1:30", {}, "row 3, column 'time': '1:30' has a unit of its own"),
        ("job,time,due\nA,3,2027-03-01", {}, "is a date, so give --start-time"),
        ("job,time,due\nA,3,20270301", {}, "a date without separators"),
        ("job,time,due\nA,3,01/03/2027", DATED, "give --day-first or --month-first"),
        ("job,time,due\nA,3,13/03/2027\nB,1,03/14/2027", DATED, "day and month could be"),
        ("job,time,due\nA,3,2027-02-30", DATED, "row 2, column 'due': '2027-02-30' is not a date"),
        ("job,time,due\nA,3,27-03-01", DATED, "write the year in full"),
        ("job,time,due\nA,3,46447.75", DATED, "a spreadsheet's number for a date"),
        ("job,time,due\nA,3,18:00", DATED, "'18:00' has no date"),
        ("job,time,due\nA,3,2027-03-01T09:00Z", DATED, "has a time zone"),
        ("job,time\nA,3", DATED | {"start_time": "soon"}, "--start-time: 'soon' is not a date"),
        ("job,time\nA,3", DATED | {"unit": "months"}, "the unit is 'months'"),
    ],
)
def test_the_message_names_the_cause(read, text, options, message):
    with pytest.raises(sl.InputError, match=f"input: .*{re.escape(message)}"):
        read(text, **options)
