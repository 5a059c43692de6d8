from gridlife.offers import Offers
from gridlife.transformer_report.analysis import TRANSFORMER_REPORT

OFFERS = Offers(jobs=[TRANSFORMER_REPORT])
