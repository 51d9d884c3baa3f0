#!/usr/bin/env node
// Kept outside `dist`, so that npm can link the command in a checkout that is not built yet.
import '../dist/main.js';
