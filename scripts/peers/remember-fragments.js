// Loaded into the fragment server. Its memory store lists all matches anew for every page, which
// takes seconds where HDT takes none, so large fragments are remembered.
const { prototype } = require('n3').Store;

const { getQuads } = prototype;
const remembered = new Map();
prototype.getQuads = function (...pattern) {
  const key = pattern.map(term => term?.value).join(' ');
  const quads = remembered.get(key) ?? getQuads.apply(this, pattern);
  if (quads.length > 100) remembered.set(key, quads);
  return quads;
};
