"""The colour of a job, the same in every chart."""

from colorsys import hls_to_rgb

_GOLDEN_SHARE = 0.381966  # of the colour wheel: any run of jobs is then spread evenly round it
_LIGHTNESS = (0.74, 0.83, 0.66)  # all pale enough for dark text

SETUP_COLOUR, CLOSED_COLOUR = "#56606c", "#e1e4e8"


def job_colour(job: int) -> str:
    channels = hls_to_rgb((0.58 + job * _GOLDEN_SHARE) % 1, _LIGHTNESS[job % 3], 0.55)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
