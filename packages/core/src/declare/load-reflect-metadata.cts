// What `#reflect-metadata` is under Node. Before an ES module imports a CommonJS file, Node scans the
// file for exports: for reflect-metadata's 64 kB that would slow every start. `require` scans nothing.
// A `require` could break an ES bundle, so package.json gives this file only for "node-addons": Node
// sets that condition, and unlike "node", bundlers do not.
import 'reflect-metadata';
