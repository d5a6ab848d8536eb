// One test file, because loading three versions of Nest takes longer than the tests do.
import './nest/variants.js';
import './nest/contract.js';
import './nest/routes.js';
import './nest/start-up.js';
