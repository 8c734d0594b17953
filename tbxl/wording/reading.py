"""How a file was read, and the warnings from the checks on that reading."""

from tbxl.core.notes import doubt, remark, warning

HOW_READ = remark("how_read", "Read as {rows}. Columns used: {columns}.")
ROW_IS_PERSON = remark("row_is_person", "{rows:,} rows, one for each person")
ROW_IS_VISIT = remark("row_is_visit", "{rows:,} rows of {people:,.10g} people")
ROW_IS_COUNT = remark("row_is_count", "a table of counts, of {people:,.10g} people")
ROW_IS_SEVERAL = remark("row_is_several", "{rows:,} rows that hold {people:,.10g} people")
COLUMN_AS = remark("column_as", '"{heading}" ({role})')
RESULT = remark("role_result", "result")
AGE = remark("role_age", "age")
CLUSTER = remark("role_cluster", "cluster")
STRATUM = remark("role_stratum", "stratum")
WEIGHT = remark("role_weight", "weight")
PERSON = remark("role_person", "person")
FILTER_IGNORED = remark(
    "filter_ignored",
    "People has a filter or hidden rows, but every row is analysed. To analyse only some people, "
    'use "Only those with" on Setup.',
)

NO_EFFECT = warning("setting_without_effect", "The setting {setting} had no effect on these data.")
SMALL_AS_ZERO = warning(
    "small_as_zero",
    'In "{heading}", {cells:,} cells such as "{example}" give no exact size. They are counted as '
    "negative, and are placed at 0 mm in the histogram and the models.",
)
CLASSES_AS_WORDS = warning(
    "classes_as_words",
    'In "{heading}", cells such as "{example}" give no exact size. So every result is read as '
    "positive or negative at {cutoff:g} mm, and no model of the sizes is fitted.",
)
SAME_PEOPLE_AGAIN = warning(
    "same_people_again",
    "The table seems to count the same people several times, by different characteristics. Only "
    "rows {first} to {last} are analysed.",
)
ROWS_OVERLAP = warning(
    "rows_overlap",
    "The table's rows add up to {summed:,.0f} people, but its total is {printed:,.0f}. Some rows "
    "seem to be parts of others, so only the total is analysed. Delete those rows to get groups.",
)
ROWS_LEAVE_OUT = warning(
    "rows_leave_out",
    "The table's rows add up to {summed:,.0f} people, but its total is {printed:,.0f}. The others "
    "are analysed too, with no group.",
)
ROWS_MISS_TOTAL = warning(
    "rows_miss_total",
    "The table's rows add up to {summed:,.0f} people, which differs from its row of totals. The "
    "rows are analysed. Check them against their source.",
)
LIKE_WEIGHT = warning(
    "like_weight",
    'The column "{heading}" looks like a sampling weight, but no weight is in use. If it is one, '
    "the results are wrong until you choose it as the sampling weight.",
)
LIKE_CLUSTER = warning(
    "like_cluster",
    'No clusters are in use, but the column "{heading}" could name them. If these were sampled, '
    "the confidence intervals are too narrow until you choose it as the cluster.",
)
LIKE_TUBES = warning(
    "like_tubes",
    'The column "{heading}" looks like a tube of the IGRA, but is not in use. Unless the result '
    "allows for nil and mitogen already, choose all the tubes.",
)
LIKE_RESULT = warning(
    "like_result",
    'The column "{heading}" looks like another reading of the same test, and is not in use.',
)
REPEATED_IDS = warning(
    "repeated_ids",
    'In "{heading}", {rows:,} rows repeat an earlier value; the first is row {row}. If it is an '
    "ID, check that nobody is counted twice.",
)

# These are questions, except where a program or an older workbook could not answer them.
LIKE_COUNTS = doubt(
    "like_counts",
    'Each row is counted as one person, but "{heading}" seems to give the number of people in it. '
    "If so, choose it as the number of people.",
)
LIKE_VISITS = doubt(
    "like_visits",
    'Each row is counted as a person, but rows with the same "{heading}" seem to be visits of one '
    "person. If so, choose it as the person.",
)
LIKE_COPIES = doubt(
    "like_copies",
    "From row {row}, {rows:,} rows repeat earlier ones, and are counted again. If they are copies, "
    "delete them.",
)
WRITTEN_ONCE = doubt(
    "written_once",
    '"{heading}" seems to be written once for several rows, but its blanks are read as unknown. If '
    "so, fill it in on every row.",
)
UNLIKE_AGES = doubt(
    "unlike_ages",
    'Rows with the same "{heading}" are taken as one person, but their ages do not agree. If '
    "they are different people, set the person column to none.",
)
BLANKS_EXPLAINED = doubt(
    "blanks_explained",
    'Blanks in "{heading}" are left out, but "{other}" seems to say that they are results. If so, '
    "type those results in.",
)
SWAPPED_DATES = doubt(
    "swapped_dates",
    'In "{heading}", a spreadsheet seems to have swapped the day and the month of some dates. If '
    "so, ages and intervals are wrong.",
)
