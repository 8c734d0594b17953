"""Every label and sentence that can reach the Report, in each of its languages."""
