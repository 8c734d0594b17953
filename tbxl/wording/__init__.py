"""Every sentence and label, by subject. Those of the Report are translated in translations/."""

# The subjects that never reach the Report.
ENGLISH_ALONE = ("age_curves", "frequencies", "retests")
