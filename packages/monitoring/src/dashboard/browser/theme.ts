import { button } from './dom.js';

const KEY = 'hystrix-dashboard-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** Storage can be forbidden, and then a choice lasts as long as the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The page follows the system until this is pressed, and again once it is pressed back. */
export function themeSwitch(): HTMLElement {
  let chosen = withStorage((storage) => storage.getItem(KEY)) ?? '';
  const isDark = (): boolean => (chosen === '' ? systemIsDark.matches : chosen === 'dark');
  const control = button({ title: 'Switch the theme' }, () => {
    const wantsDark = !isDark();
    chosen = wantsDark === systemIsDark.matches ? '' : wantsDark ? 'dark' : 'light';
    withStorage((storage) => storage.setItem(KEY, chosen));
    apply();
  });

  function apply(): void {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
    control.textContent = isDark() ? 'Light' : 'Dark';
  }

  systemIsDark.addEventListener('change', apply);
  apply();
  return control;
}
