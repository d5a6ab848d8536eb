export { verifyContainer } from '../startup/typedi.js';
