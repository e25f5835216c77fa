// Operators. A whole number beyond 2^53 is a BigInt, so that a 64-bit id keeps its digits. Here it
// mixes with numbers as a Java long would, and is kept small, since nothing can stop a huge power.

const MAX_BITS = 1000;
const BIG = 1n << BigInt(MAX_BITS);
const tooBig = () => end('bound', `the rule needs a whole number of more than ${MAX_BITS} bits`);

function primitive(value) {
  if (!isObject(value)) return value;
  const first = value instanceof Date || typeof value.valueOf !== 'function' ? value : value.valueOf();
  return isObject(first) ? `${value}` : first;
}

/** The engine reads a long "0x..." as a number in quadratic time, so no long string is a number. */
const shortened = value => (typeof value === 'string' && value.length > MAX_BITS ? NaN : value);
const numeric = value => (typeof value === 'number' ? value : Number(shortened(primitive(value))));
const optionalNumber = value => (value === undefined ? value : numeric(value));

const bounded = big => (big >= BIG || big <= -BIG ? tooBig() : big);
const narrowed = big => (isSafeInteger(Number(big)) ? Number(big) : big);

/** The slow way of an operator, for operands that are not both numbers. */
function mixed(operator, left, right, grows) {
  let a = shortened(primitive(left));
  let b = shortened(primitive(right));
  if (typeof a !== 'bigint' && typeof b !== 'bigint') return operator(a, b);
  const bothBig = typeof a === typeof b;
  if (typeof a !== 'bigint') a = Number(a);
  if (typeof b !== 'bigint') b = Number(b);
  if (!isInteger(Number(a)) || !isInteger(Number(b))) return operator(Number(a), Number(b));
  if (grows && (b > MAX_BITS || b < -MAX_BITS)) tooBig();
  if (grows) charge(trunc(max(0, Number(b))));
  const result = bounded(operator(BigInt(a), BigInt(b)));
  return bothBig ? result : narrowed(result);
}

function add(left, right) {
  const a = primitive(left);
  const b = primitive(right);
  return typeof a === 'string' || typeof b === 'string' ? a + b : mixed((x, y) => x + y, a, b);
}

function compare(operator, left, right) {
  const a = primitive(left);
  const b = primitive(right);
  return typeof a === typeof b ? operator(a, b) : operator(shortened(a), shortened(b));
}

const looselyEqual = (a, b) => (a == null || b == null || (isObject(a) && isObject(b)) ? a == b : compare((x, y) => x == y, a, b));
const unsigned = (a, b) => (typeof a === 'bigint' ? (a & 0xffffffffffffffffn) >> (b & 63n) : a >>> b);

// Each is written out, so that the engine can specialize it for numbers.
Object.assign(helpers, {
  add: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a + b : add(a, b)),
  subtract: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a - b : mixed((x, y) => x - y, a, b)),
  multiply: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a * b : mixed((x, y) => x * y, a, b)),
  divide: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a / b : mixed((x, y) => x / y, a, b)),
  remainder: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a % b : mixed((x, y) => x % y, a, b)),
  power: (a, b) => mixed((x, y) => x ** y, a, b, true),
  shiftLeft: (a, b) => mixed((x, y) => x << y, a, b, true),
  shiftRight: (a, b) => mixed((x, y) => x >> y, a, b, true),
  shiftUnsigned: (a, b) => mixed(unsigned, a, b),
  and: (a, b) => mixed((x, y) => x & y, a, b),
  or: (a, b) => mixed((x, y) => x | y, a, b),
  xor: (a, b) => mixed((x, y) => x ^ y, a, b),
  toNumber: a => (typeof a === 'bigint' ? a : numeric(a)),
  equal: (a, b) => a === b || (typeof a !== typeof b && looselyEqual(a, b)),
  unequal: (a, b) => a !== b && (typeof a === typeof b || !looselyEqual(a, b)),
  less: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a < b : compare((x, y) => x < y, a, b)),
  greater: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a > b : compare((x, y) => x > y, a, b)),
  atMost: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a <= b : compare((x, y) => x <= y, a, b)),
  atLeast: (a, b) => (typeof a === 'number' && typeof b === 'number' ? a >= b : compare((x, y) => x >= y, a, b)),
});

own.BigInt = function (value) {
  const plain = primitive(value);
  if (typeof plain === 'string' && plain.length > MAX_BITS) tooBig();
  return bounded(BigInt(plain));
};

const abs = value => (typeof value === 'bigint' ? (value < 0 ? -value : value) : mathAbs(numeric(value)));
const mathAbs = Math.abs;
const nativeParseInt = parseInt;

own.parseInt = own['Number.parseInt'] = (text, radix) => nativeParseInt(strings.slice(strings.trimStart(`${text}`), 0, MAX_BITS), optionalNumber(radix));

/** The state of this run's generator (mulberry32), seeded by one read of the call. */
let randomState = null;

function random() {
  randomState = ((randomState ?? ask('random')) + 0x6d2b79f5) | 0;
  let mix = imul(randomState ^ (randomState >>> 15), randomState | 1);
  mix ^= mix + imul(mix ^ (mix >>> 7), mix | 61);
  return ((mix ^ (mix >>> 14)) >>> 0) / 4294967296;
}

provide('Math', { abs, random });
