// What `#reflect-metadata` is under Node. Before an ES module imports a CommonJS file, Node scans the
// file for exports: for reflect-metadata's 64 kB that would slow every start. `require` scans nothing.
// Bundlers take the "module" condition in package.json, so no `require` gets into an ES bundle.
import 'reflect-metadata';
