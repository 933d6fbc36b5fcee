// Preloaded by CI, so that a program under test starts one worker unless it is told otherwise. Where other tests keep
// every core busy, a second worker gains no time, and warming it up adds a quarter to the cost of a small run.
require('node:os').availableParallelism = () => 1;
require('node:module').syncBuiltinESMExports();
