// The Solid servers that Podwalk is tested on.
const { execFileSync } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { configFile, install, scratchFolder, start } = require('./npm');

function existingFolder(folder) {
  fs.mkdirSync(folder, { recursive: true });
  return fs.realpathSync(folder);
}

/** One of the Community Solid Server's own configurations, with other choices for some of its parts. */
function communityConfig(modules, name, choices) {
  const config = require(path.join(modules, '@solid/community-server/config', `${name}.json`));
  const chosen = config.import.flatMap(file => {
    const part = path.posix.dirname(file).replace('css:config/', '');
    if (!(part in choices)) return [file];
    return choices[part] ? [`css:config/${part}/${choices[part]}.json`] : [];
  });
  return { ...config, import: chosen };
}

function startCommunityServer(modules, config, folder, port, base = `http://localhost:${port}/`) {
  start(modules, '.bin/community-solid-server',
    ['--config', configFile(config), '--rootFilePath', `${existingFolder(folder)}/`, '--port', port, '--baseUrl', base, '--loggingLevel', 'error']);
}

function startNodeSolidServer(state, options, env) {
  const all = { live: true, configPath: path.join(state, 'config'), dbPath: path.join(state, 'db'), ...options };
  start(install('nss'), require.resolve('./nss'), [JSON.stringify(all)], { env });
}

const openAcl = root => `@prefix acl: <http://www.w3.org/ns/auth/acl#> .
<#anyone> a acl:Authorization ; acl:agentClass <http://xmlns.com/foaf/0.1/Agent> ;
  acl:accessTo <${root}> ; acl:default <${root}> ; acl:mode acl:Read, acl:Write, acl:Append, acl:Control .
`;

module.exports = {
  css(port, { release = '7.2.0', config = 'default', open, folder = scratchFolder(), base } = {}) {
    const modules = install(release === '7.2.0' ? 'css' : `css${release}`);
    const choices = open ? { 'app/init': 'initialize-root', 'storage/location': 'root' } : {};
    // With subdomains, the welcome page would hide the root container of each pod.
    if (!open && config === 'memory-subdomains') choices['app/init'] = 'default';
    startCommunityServer(modules, communityConfig(modules, config, choices), folder, port, base);
  },

  'css-solidbench'(folder, port) {
    const modules = install('css');
    const config = communityConfig(modules, 'file-root', {
      'app/init': 'default',
      'http/notifications': 'disabled',
      'identity/handler': 'disabled',
      'identity/oidc': 'disabled',
      'ldp/authorization': 'allow-all',
      'storage/key-value': 'memory',
      'util/auxiliary': 'empty',
      'util/resource-locker': 'debug-void',
    });
    const variable = name => ({ '@id': `urn:solid-server:default:variable:${name}` });
    const override = (name, overrideParameters) =>
      ({ '@type': 'Override', overrideInstance: { '@id': `urn:solid-server:default:${name}` }, overrideParameters });
    config['@graph'] = [
      // SolidBench's URLs lack the .nt of its files.
      override('FileIdentifierMapper', {
        '@type': 'FixedContentTypeMapper',
        base: variable('baseUrl'),
        rootFilepath: variable('rootFilePath'),
        contentType: 'application/n-triples',
        pathSuffix: '.nt',
      }),
      // The other initializers would write to the folder.
      override('Initializer', {
        '@type': 'SequenceHandler',
        handlers: ['LoggerInitializer', 'ServerInitializer'].map(name => ({ '@id': `urn:solid-server:default:${name}` })),
      }),
    ];
    startCommunityServer(modules, config, folder, port);
  },

  nss(folder, port) {
    startNodeSolidServer(scratchFolder(), { root: existingFolder(folder), port: +port, serverUri: `http://localhost:${port}`, webid: false });
  },

  'nss-wac'(folder, port) {
    startNodeSolidServer(scratchFolder(), {
      root: existingFolder(folder), port: +port, serverUri: `http://localhost:${port}`, webid: true, auth: 'oidc', multiuser: false, enforceToc: false,
    });
  },

  'nss-login'(folder, port) {
    const state = existingFolder(folder);
    const [sslKey, sslCert] = ['key.pem', 'cert.pem'].map(name => path.join(state, name));
    if (!fs.existsSync(sslCert)) {
      execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', sslKey, '-out', sslCert,
        '-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'], { stdio: 'pipe' });
    }
    startNodeSolidServer(state, {
      root: existingFolder(path.join(state, 'data')),
      port: +port,
      serverUri: `https://localhost:${port}`,
      sslKey,
      sslCert,
      webid: true,
      auth: 'oidc',
      multiuser: false,
      enforceToc: false,
      disablePasswordChecks: true,
    }, { NODE_EXTRA_CA_CERTS: sslCert });
  },

  jss(folder, port, { open } = {}) {
    const origin = `http://localhost:${port}`;
    const data = existingFolder(path.join(folder, 'data'));
    if (open) fs.writeFileSync(path.join(data, '.acl'), openAcl(`${origin}/`));
    start(install('jss'), '.bin/jss',
      ['start', '--host', '127.0.0.1', '--port', port, '--root', data, '--multiuser', '--conneg', '--notifications', '--idp', '--idp-issuer', origin, '--quiet'],
      // In production its login sets secure cookies, which fails over plain HTTP.
      { cwd: folder, env: { TOKEN_SECRET: randomUUID(), NODE_ENV: 'test' } });
  },
};
