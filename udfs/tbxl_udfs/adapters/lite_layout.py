"""The places in the template for xlwings Lite that its writer and its script must both know."""

# The script reads the first of these hidden sheets, and writes its results to the second.
UPDATES, WORKINGS = "Updates", "Workings"
# The cell of Updates that lists each form's rows, and the first column of the results.
INDEX, RESULTS_COLUMN = (1, 0), 100
# The script reads this many columns of Updates.
UPDATES_WIDTH = 10
# What the script records under a form's results.
RECORD = ("failure", "numbers", "probe", "seen")
# It shows whether Excel keeps the script's text as text.
PROBE = "=1"
# The cell behind the button.
BUTTON_TAB, BUTTON_CELL = "Start", "A3"
