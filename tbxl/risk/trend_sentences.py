"""A summary, in a few sentences, of the risks and trends of many areas."""

from typing import Any

import numpy as np

from tbxl.core.notes import Note, is_doubt
from tbxl.inputs.tables.count_rows import CountRows
from tbxl.wording import trends as say

NUMBERS = ("Surveys", "Latest risk", "Annual decline", "Decline lower", "Decline upper")
LABELS = ("Area", "Note")


def trend_summary(trends: Any) -> list[Note]:
    """Describe the range of the areas' latest risks, and in how many the risk fell or rose.

    Parameters
    ----------
    trends : Table, data frame or mapping of columns
        The result of `area_trends`.

    Returns
    -------
    list of Note
        Up to three sentences; none for fewer than two areas. Doubtful areas are left out.

    Examples
    --------
    >>> from tbxl import area_trends
    >>> from tbxl.survey_list import survey_risks
    >>> print(*trend_summary(area_trends(survey_risks(area=["A", "B"], risk=[0.01, 0.02]))))
    2 surveys give a latest annual risk for 2 areas: from 1.00% (A) to 2.00% (B), with a median \
of 1.50%.
    """
    rows = CountRows(trends, {name: name for name in (*NUMBERS, *LABELS)}, LABELS)
    doubtful = np.array(list(map(is_doubt, rows.labels["Note"])), bool)
    risks = np.where(doubtful, np.nan, rows["Latest risk"])
    known = ~np.isnan(risks)
    if known.sum() < 2:
        return []
    names = rows.labels["Area"]
    sentences = [
        say.LEVELS(
            surveys=np.nansum(rows["Surveys"][known]),
            areas=known.sum(),
            lowest=np.nanmin(risks),
            lowest_area=names[np.nanargmin(risks)],
            highest=np.nanmax(risks),
            highest_area=names[np.nanargmax(risks)],
            median=np.nanmedian(risks),
        )
    ]
    has_trend = known & ~np.isnan(rows["Annual decline"])
    if has_trend.sum() > 1:
        fell = np.count_nonzero(rows["Decline lower"][has_trend] > 0)
        rose = np.count_nonzero(rows["Decline upper"][has_trend] < 0)
        areas, median = has_trend.sum(), np.median(rows["Annual decline"][has_trend])
        sentences.append(
            say.TRENDS(
                areas=areas, median=median, fell=fell, rose=rose, unsettled=areas - fell - rose
            )
        )
    if doubtful.any():
        sentences.append(say.DOUBTFUL(areas=doubtful.sum()))
    return sentences
