import { startProducts, startReviews } from './services.js';

const services = await Promise.all([startProducts('a', 9001), startProducts('b', 9002), startReviews(9003)]);
console.log(`The services are at ${services.map(({ url }) => url).join(', ')}`);
