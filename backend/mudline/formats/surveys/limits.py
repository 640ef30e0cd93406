"""The stated limits on surveys and outlines. Past one, a file is refused at once."""

MAX_SURVEY_BYTES = 512 * 1024 * 1024
MAX_SURVEY_PIXELS = 30_000_000
MAX_SURVEY_POINTS = 2_500_000
MAX_OUTLINES = 1_000
MAX_OUTLINE_CORNERS = 100_000
