/** Global setup: what the workers, and the processes that they start, do not inherit. */
export default function setup() {
  // It would let a project find a formatter that it has not installed.
  delete process.env.NODE_PATH;

  // Node takes three times as long to start with these certificates. Only the tests that install need them.
  const { NODE_EXTRA_CA_CERTS } = process.env;
  if (NODE_EXTRA_CA_CERTS) process.env.CERTIFICATES_FOR_NPM = NODE_EXTRA_CA_CERTS;
  delete process.env.NODE_EXTRA_CA_CERTS;
}

export const envForNpm = () => ({ ...process.env, NODE_EXTRA_CA_CERTS: process.env.CERTIFICATES_FOR_NPM });
