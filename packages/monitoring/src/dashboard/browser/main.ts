import { Dashboard } from './dashboard.js';
import { follow } from './feed.js';

const dashboard = new Dashboard(document.body);

follow(
  (report) => dashboard.receive(report),
  (reason) => dashboard.lose(reason),
);
