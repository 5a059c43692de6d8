from gridlife.calibration.analysis import COHORT_CALIBRATION
from gridlife.offers import Offers

OFFERS = Offers(jobs=[COHORT_CALIBRATION])
