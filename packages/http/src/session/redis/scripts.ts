// Each script is one atomic step. Every key is passed in KEYS, as Redis requires, and all times
// come from Redis's clock, so the processes' clocks need not agree.
//
// A record's key lasts a day longer than its session, for a process to run the hooks. What is left
// of that time says whether it has expired, so a request need not update `deadlines`: the sweep does.
import { createHash } from 'node:crypto';

export const GRACE = 86_400_000;

export interface Script {
  readonly source: string;
  readonly sha: string;
  /** It takes the keys and arguments of many calls, and gives a list of their answers and errors. */
  readonly batched: boolean;
}

function script(source: string, batched = false): Script {
  return { source, sha: createHash('sha1').update(source).digest('hex'), batched };
}

/**
 * Runs `body` once for each call, whose keys and arguments it knows by these names. What a call throws
 * is its answer, and stops no other. It is a string or `{err = …}`, by Redis's version.
 */
function batchedScript(keys: string[], args: string[], body: string): Script {
  const values = [...ofCall('KEYS', keys), ...ofCall('ARGV', args)];
  const source = `local function step(${[...keys, ...args].join(', ')})
${body}
end
local answers = {}
for call = 0, #KEYS / ${keys.length} - 1 do
  local ok, answer = pcall(step, ${values.join(', ')})
  answers[call + 1] = (ok or type(answer) == 'table') and answer or {err = answer}
end
return answers`;
  return script(source, true);
}

function ofCall(list: 'KEYS' | 'ARGV', names: string[]): string[] {
  return names.map((_, index) => `${list}[call * ${names.length} + ${index + 1}]`);
}

/** Begins each script about one session. */
const SESSION = `local record, lease = KEYS[1], KEYS[2]`;

/** A script that needs the lease gives 0 if that was lost. */
const HELD = `if redis.call('GET', lease) ~= token then return 0 end`;

const LEASED = `${SESSION}
local token = ARGV[1]
${HELD}`;

const EXPIRED = `local left = redis.call('PTTL', record)
local expired = left ~= -1 and left <= ${GRACE}`;

/** As a string, because Lua would write a large number with an exponent. */
const IN = `local function after(ms)
  local time = redis.call('TIME')
  return string.format('%d', time[1] * 1000 + math.floor(time[2] / 1000) + ms)
end`;

export const INSERT = script(`${SESSION}
${IN}
local deadlines, id, lifetime, state = KEYS[3], ARGV[1], ARGV[2], ARGV[3]
redis.call('SET', record, state, 'PX', lifetime)
redis.call('ZADD', deadlines, after(lifetime - ${GRACE}), id)`);

/** A waiter puts its name in `turn`, or a busy process would take the lease again and again. */
export const ACQUIRE = batchedScript(
  ['record', 'lease', 'retired', 'turn'],
  ['token', 'leaseTime'],
  `local holder, waiter = unpack(redis.call('MGET', lease, turn))
if waiter and waiter ~= token then return {'busy'} end
if holder then
  redis.call('SET', turn, token, 'PX', 250)
  return {'busy'}
end
if waiter then redis.call('DEL', turn) end
${EXPIRED}
if expired then return {redis.call('EXISTS', retired) == 1 and 'retired' or 'unknown'} end
local state = redis.call('GET', record)
redis.call('SET', lease, token, 'PX', leaseTime)
return {'leased', state}`,
);

export const RENEW = script(`${LEASED}
return redis.call('PEXPIRE', lease, ARGV[2])`);

export const RELEASE = script(`${LEASED}
return redis.call('DEL', lease)`);

export const SAVE = batchedScript(
  ['record', 'lease'],
  ['token', 'lifetime', 'state'],
  `${HELD}
redis.call('SET', record, state, 'PX', lifetime)
return redis.call('DEL', lease)`,
);

/** Only restarts the idle time. */
export const TOUCH = batchedScript(
  ['record', 'lease'],
  ['token', 'lifetime'],
  `${HELD}
redis.call('PEXPIRE', record, lifetime)
return redis.call('DEL', lease)`,
);

export const MOVE = script(`${LEASED}
${IN}
local deadlines, retired, newRecord = KEYS[3], KEYS[4], KEYS[5]
local lifetime, state, id, newId, retirement = unpack(ARGV, 2)
redis.call('SET', newRecord, state, 'PX', lifetime)
redis.call('ZADD', deadlines, after(lifetime - ${GRACE}), newId)
redis.call('SET', retired, '', 'PX', retirement)
redis.call('ZREM', deadlines, id)
redis.call('DEL', record, lease)
return 1`);

export const REMOVE = script(`${LEASED}
redis.call('DEL', record, lease)
redis.call('ZREM', KEYS[3], ARGV[2])
return 1`);

export const HAS = script(`${SESSION}
${EXPIRED}
return expired and redis.call('EXISTS', lease) or 1`);

export const DUE = script(`${IN}
return redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', after(0), 'LIMIT', 0, ARGV[1])`);

/** A key of another type must not stop every sweep: it is given as a record that cannot be read. */
export const TAKE = script(`${SESSION}
${IN}
local deadlines, id = KEYS[3], ARGV[1]
local idle = redis.call('PTTL', record) - ${GRACE}
if idle > 0 or redis.call('EXISTS', lease) == 1 then
  redis.call('ZADD', deadlines, after(idle > 0 and idle or 1000), id)
  return false
end
local state = redis.pcall('GET', record)
redis.call('DEL', record)
redis.call('ZREM', deadlines, id)
return type(state) == 'table' and '' or state`);
