packages:
  - packages/*
  - packages/integrations/test/nest/*
  - samples/*
onlyBuiltDependencies:
  - esbuild
