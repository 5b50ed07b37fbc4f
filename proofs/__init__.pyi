from .catalog import CLAIMS as CLAIMS
from .catalog import verify as verify
from .census import monomial_family as monomial_family
from .claims import Counterexample as Counterexample
from .claims import Verdict as Verdict
from .conjectures import check_codes as check_codes
from .conjectures import check_codes_and_permutations as check_codes_and_permutations
from .traces import replay as replay
