module.exports = {
  forbidden: [
    { name: 'import-circle', severity: 'error', from: {}, to: { circular: true } },
    // An import that is not followed could hide a circle.
    { name: 'unresolved-import', severity: 'error', from: {}, to: { path: '^\\.', couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    // Imports of types alone count too.
    tsPreCompilationDeps: true,
  },
};
