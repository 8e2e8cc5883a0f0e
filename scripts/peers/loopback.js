// Loaded first by every peer: it listens on loopback, and reaches no name but localhost and *.localhost.
const dns = require('node:dns');
const net = require('node:net');

const LOOPBACK = '127.0.0.1';
const isLocal = host => host === LOOPBACK || host === 'localhost' || String(host).endsWith('.localhost');

const { listen } = net.Server.prototype;
net.Server.prototype.listen = function (...given) {
  const port = given[0]?.port ?? given[0];
  const callback = given.find(each => each instanceof Function);
  return listen.apply(this, /^\d+$/.test(port) ? [{ port: +port, host: LOOPBACK }, callback] : given);
};

const { lookup } = dns;
dns.lookup = (host, ...others) => {
  if (isLocal(host)) return lookup(LOOPBACK, ...others);
  const unknown = Object.assign(new Error(`${host} is not on loopback`), { code: 'ENOTFOUND' });
  return process.nextTick(others.at(-1), unknown);
};

const anywhere = fetch;
globalThis.fetch = async (resource, options) =>
  isLocal(new URL(resource.url ?? resource).hostname) ? anywhere(resource, options) : new Response(null, { status: 404 });
