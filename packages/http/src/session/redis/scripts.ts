// Each script is one atomic step. Every key is passed in KEYS, as Redis requires, and all times
// come from Redis's clock, so the processes' clocks need not agree.

const NOW = `local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

/** Begins each script about one session. */
const SESSION = `local record, lease, deadlines, id = KEYS[1], KEYS[2], KEYS[3], ARGV[1]
${NOW}`;

const EXPIRED = `((tonumber(redis.call('ZSCORE', deadlines, id)) or math.huge) <= now)`;

/** How long a record outlasts its session, for a process to run its hooks. Redis then drops it. */
const DAY = 86_400_000;

/** Restarts the idle time. Lua would write a large number with an exponent. */
const TOUCH = `redis.call('ZADD', deadlines, string.format('%d', now + ttl), id)
redis.call('PEXPIRE', record, string.format('%d', ttl + ${DAY}))`;

export const INSERT = `${SESSION}
local ttl = ARGV[2]
redis.call('SET', record, ARGV[3])
${TOUCH}`;

/** A waiter puts its name in `turn`, or a busy process would take the lease again and again. */
export const ACQUIRE = `${SESSION}
local retired, turn, token = KEYS[4], KEYS[5], ARGV[2]
local waiter = redis.call('GET', turn)
if waiter and waiter ~= token then return {'busy'} end
if redis.call('EXISTS', lease) == 1 then
  redis.call('SET', turn, token, 'PX', 250)
  return {'busy'}
end
if waiter then redis.call('DEL', turn) end
local state = redis.call('GET', record)
if not state then return {redis.call('EXISTS', retired) == 1 and 'retired' or 'unknown'} end
if ${EXPIRED} then return {'unknown'} end
redis.call('SET', lease, token, 'PX', ARGV[3])
return {'leased', state}`;

/** Begins each script that needs the lease. It gives 0 if that was lost. */
const LEASED = `${SESSION}
if redis.call('GET', lease) ~= ARGV[2] then return 0 end`;

export const RENEW = `${LEASED}
return redis.call('PEXPIRE', lease, ARGV[3])`;

export const RELEASE = `${LEASED}
return redis.call('DEL', lease)`;

/** With no state, it only restarts the idle time. */
export const SAVE = `${LEASED}
local ttl = ARGV[3]
if ARGV[4] then redis.call('SET', record, ARGV[4]) end
${TOUCH}
return redis.call('DEL', lease)`;

export const MOVE = `${LEASED}
local ttl = ARGV[3]
redis.call('SET', KEYS[5], ARGV[4])
redis.call('SET', KEYS[4], '', 'PX', ARGV[6])
redis.call('DEL', record)
redis.call('ZREM', deadlines, id)
record, id = KEYS[5], ARGV[5]
${TOUCH}
return redis.call('DEL', lease)`;

export const REMOVE = `${LEASED}
redis.call('DEL', record, lease)
redis.call('ZREM', deadlines, id)
return 1`;

export const HAS = `${SESSION}
if redis.call('EXISTS', lease) == 0 and ${EXPIRED} then return 0 end
return redis.call('EXISTS', record)`;

export const DUE = `${NOW}
return redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', string.format('%d', now), 'LIMIT', 0, 100)`;

/** A key of another type must not stop every sweep: it is given as a record that cannot be read. */
export const TAKE = `${SESSION}
if redis.call('EXISTS', lease) == 1 or not ${EXPIRED} then return false end
local state = redis.pcall('GET', record)
redis.call('DEL', record)
redis.call('ZREM', deadlines, id)
return type(state) == 'table' and '' or state`;
