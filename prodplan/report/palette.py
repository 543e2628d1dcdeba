"""The colours of the workbook and the page. Overtime darkens by tier, so that it also prints in grey."""

HEADING = "#1F3A56"
INK = "#1C2530"
MUTED = "#5A6673"
RULE = "#D9DEE4"
BAND = "#EEF2F6"

GOOD, GOOD_TINT = "#1B6B3A", "#E3F3E8"
CAUTION, CAUTION_TINT = "#7A4B00", "#FFF1D0"
ALARM, ALARM_TINT = "#A3201A", "#FCE4E1"

# A machine's month, from having room to all its hours being used. One that is short takes ALARM.
ROOM, BUSY, OVERTIME, FULL = "#F4F8FC", "#CFE0F0", "#FBDF9B", "#EE9D55"

# The layers of a load chart.
SET_UPS, REGULAR = "#4F7396", "#A9C4DE"
TIERS = ("#F5C04A", "#DD7A26", "#7C2D3E")
