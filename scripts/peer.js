#!/usr/bin/env node
const usage = `Runs a program that Podwalk is tested or measured with, on loopback. It is installed from npm on
first use, into $PEERS_HOME or a temporary folder.

  peer.js css PORT                  the Community Solid Server 7.2.0, with accounts
      --release 7.1.7               the last release whose ETags have whole seconds
      --config NAME                 default (in memory), file, file-acp or memory-subdomains
      --open                        anyone may read and write outside the pods, as in the default configuration
      --folder DIR                  where files are kept; without it they last until the server ends
      --base URL                    the server's address behind a proxy
  peer.js css-solidbench DIR PORT   the same server over a SolidBench folder of N-Triples
  peer.js nss DIR PORT              node-solid-server, open to all
  peer.js nss-wac DIR PORT          the same with access control, for logins from another provider
  peer.js nss-login DIR PORT        the same with its own login, over TLS with the certificate DIR/cert.pem
  peer.js jss DIR PORT [--open]     JavaScriptSolidServer, with login
  peer.js ldf FILE PORT             Triple Pattern Fragments of an N-Triples file, at /data
  peer.js comunica PORT             Comunica's link traversal, as an endpoint
  peer.js comunica-fragments URL PORT
  peer.js static DIR MS             a plain server of a SolidBench folder on port 3000, with latency
  peer.js keys DIR                  writes a certificate for localhost, and trust.p12 for Java (password podwalk)
  peer.js static-tls DIR KEYS MS    the plain server over TLS and HTTP/2, on port 3443
  peer.js delay FROM_PORT TO_PORT MEAN_MS   a proxy that adds a gamma-distributed delay of shape 2
  peer.js install NAME...           only installs: css, css7.1.7, nss, jss, ldf, comunica, comunica-5`;

const { parseArgs } = require('node:util');
const { install } = require('./peers/npm');
require('./peers/loopback');

const peers = { ...require('./peers/solid-servers'), ...require('./peers/comparison') };
const text = { type: 'string' };
const options = { release: text, config: text, folder: text, base: text, open: { type: 'boolean' } };

try {
  const { positionals: [command, ...operands], values } = parseArgs({ options, allowPositionals: true });
  if (command === 'install' && operands.length > 0) {
    operands.forEach(install);
  } else if (Object.hasOwn(peers, command) && operands.length === peers[command].length) {
    peers[command](...operands, values);
  } else {
    console.error(usage);
    process.exit(2);
  }
} catch (failure) {
  console.error(`peer.js: ${failure.message}`);
  process.exit(1);
}
