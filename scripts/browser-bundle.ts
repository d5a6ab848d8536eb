import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const FOLDER = fileURLToPath(new URL('../packages/monitoring/src/dashboard/browser/', import.meta.url));
const DECLARATION = /^declare const BROWSER_BUNDLE\b.*$/m;

/** What both Rolldown and Vite take as a plugin. */
interface BundlePlugin {
  readonly name: string;
  readonly enforce: 'pre';
  readonly transform: {
    readonly filter: { readonly id: RegExp };
    handler(code: string): Promise<{ code: string; map: null }>;
  };
}

async function bundled(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [FOLDER + entry],
    bundle: true,
    minify: true,
    write: false,
    target: ['chrome111', 'firefox121', 'safari16.4'],
  });
  return outputFiles[0]!.text.trim();
}

/** Puts the dashboard's script and style into its page as strings, which a user's own bundler leaves alone. */
export function browserBundle(): BundlePlugin {
  return {
    name: 'browser-bundle',
    enforce: 'pre',
    transform: {
      filter: { id: /monitoring[\\/]src[\\/]dashboard[\\/]page\.ts$/ },
      async handler(code) {
        const [script, style] = await Promise.all([bundled('main.ts'), bundled('styles/main.css')]);
        const definition = `const BROWSER_BUNDLE = ${JSON.stringify({ script, style })};`;
        return { code: code.replace(DECLARATION, () => definition), map: null };
      },
    },
  };
}
