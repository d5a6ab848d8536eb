packages:
  - packages/*
  - samples/*
onlyBuiltDependencies:
  - esbuild
