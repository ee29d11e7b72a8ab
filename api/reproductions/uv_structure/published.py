"""The figures of sections 4 and 6."""

import pandas as pd

FAR_LOCAL = {"ft10": 938, "abz5": 1238}
FIGURES = {
    ("ft10", "I2 between random schedules"): 231,
    ("ft10", "% disagreeing between them"): 83,
    ("ft10", "far-local"): FAR_LOCAL["ft10"],
    ("ft10", "its I2 to the optimum"): 170,
    ("ft10", "its % disagreeing"): 74,
    ("ft10", "% nearer the optimum"): 52,
    ("abz5", "far-local"): FAR_LOCAL["abz5"],
    ("abz5", "% nearer the optimum"): 26,
    ("abz5", "mean I2 to the optimum"): 145,
    ("abz5", "mean I2 to the far-local"): 129,
}
TABLE_2 = pd.DataFrame(
    [
        ("abz5", 10, "19.1% / 59.8%", "1529 / 1502", "4/20, 28 s", "18/20, 14 s", "0/20"),
        ("abz5", 30, "9.0% / 37.7%", "1535 / 1497", "10/20, 17 s", "17/20, 11 s", "2/20"),
        ("abz5", 50, None, "1531 / 1478", "16/20, 6 s", "19/20, 7 s", "6/20"),
        ("ft10", 30, "32.0% / 18.4%", "1210 / 1204", "11/20, 20 s", "14/20, 13 s", "9/20"),
    ],
    columns=["instance", "d", "share, opt / local", "makespan", "on opt", "on local", "merged"],
).set_index(["instance", "d"])
RIVALS = ("EDX", "YN97", "Ono", "Matt", "Nowi", "Aarts", "Appl", "YN96")  # the first four are GAs
TABLE_3 = pd.DataFrame.from_dict(
    {
        "la21": (1046, 1046, 3.3, 1052, 1046, 1046, 1050, 1053, 1047, 1053, 1053, 1046),
        "la24": (935, 935, 1.5, 938, 935, 935, 944, 938, 939, 935, 935, 935),
        "la25": (977, 977, 4.8, 984, 977, 977, 984, 977, 977, 983, 977, 977),
        "la27": (1235, 1235, 29.3, 1249, 1236, 1235, 1258, 1236, 1236, 1249, 1269, 1235),
        "la29": (1153, 1157, 36.2, 1167, 1167, 1166, 1189, 1184, 1160, 1185, 1195, 1154),
        "la38": (1196, 1196, 0.8, 1208, 1196, 1196, 1202, 1201, 1196, 1208, 1209, 1198),
        "la40": (1222, 1224, 11.4, 1228, 1224, 1224, 1235, 1228, 1229, 1225, 1222, 1228),
        "abz7": (656, 664, 19.5, 671, 670, 678, 680, 672, None, 668, 668, 665),
        "abz8": (669, 669, 43.9, 671, 683, 686, 685, 683, None, 670, 687, 675),
        "abz9": (679, 683, 37.1, 688, 686, 697, 702, 703, None, 691, 707, 686),
    },
    orient="index",
    columns=["best in 2000", "ISM, paper", "ISM, paper's hours", "CCM, paper", *RIVALS],
).astype({"Nowi": "Int64"})
HARDER = pd.DataFrame(
    {"best in 2000": [1418, 1696, 972], "ISM, paper": [1424, 1702, 971]}, ["swv01", "swv06", "yn4"]
)
