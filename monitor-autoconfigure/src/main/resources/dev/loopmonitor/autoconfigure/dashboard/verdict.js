/** Answers three questions: are the loops the problem, is it one or all, and which line is to blame. */
const Verdict = (() => {
	const { count, duration, percent, name } = Format;
	const RECENT_SECONDS = 60;
	const SEVERE_SHARE = 0.05;
	const SATURATED = 0.8;
	/** The shares of a loop's time at which blocking is noticeable, and severe. */
	const BLOCKED = 0.02;
	const BLOCKED_BADLY = 0.1;
	/** Loops that were busy for this many CPUs' worth may have used up the CPU themselves. */
	const COMPETING_CPUS = 0.5;
	const BUSY_SECONDS = 5;
	const SILENT_SECONDS = 10;
	const STALLS_LISTED = 100;
	const SIGNS = { good: '✓', warn: '!', bad: '✕', unknown: '?' };
	const NO_CODE = { gc: 'Garbage collection', paused: 'A pause of the whole process' };

	const largest = (values) => (values.some((value) => value != null) ? Math.max(...values) : null);
	const loopKey = (item) => JSON.stringify([item.group, item.loop]);
	const isScheduler = (group) => group.kind === 'scheduler';
	/** A scheduler is there to compute, so work may wait for it for as long as computing may take. */
	const lagLimit = (group, report) => (isScheduler(group) ? report.computingThresholdSeconds : report.thresholdSeconds);

	/** Splits stalls by a key, the part that lost most time first. */
	function rank(stalls, keyOf) {
		const parts = new Map();
		stalls.forEach((stall) => parts.set(keyOf(stall), [...(parts.get(keyOf(stall)) ?? []), stall]));
		return [...parts.values()].map((part) => ({ stalls: part, lost: sum(part.map((stall) => stall.lost)) }))
			.sort((a, b) => b.lost - a.lost);
	}

	function survey(report) {
		const now = Format.epoch(report.at);
		const stalls = report.stalls.map((stall) => {
			const end = stall.open ? now : Format.epoch(stall.start) + stall.seconds;
			const within = (seconds) => Math.max(0, Math.min(stall.seconds, end - (now - seconds)));
			// The server's five seconds end a little earlier than ours, so a blocking stall is taken out for twice as long.
			const blockedShare = Causes.blocks(stall.cause) ? within(2 * BUSY_SECONDS) / BUSY_SECONDS : 0;
			return { ...stall, lost: within(RECENT_SECONDS), busyShare: within(BUSY_SECONDS) / BUSY_SECONDS, blockedShare };
		}).filter((stall) => stall.lost > 0);
		const open = stalls.filter((stall) => stall.open);
		// A stall counts as busy and blocked time too, but it has a verdict of its own.
		const loops = report.groups.flatMap((group) => group.loops.map((loop) => {
			const own = stalls.filter((stall) => stall.group === group.name && stall.loop === loop.name);
			return { ...loop, group: group.name, loop: loop.name, timed: group.mode === 'spans',
				scheduler: isScheduler(group), lagging: loop.lagSeconds > lagLimit(group, report),
				busy: loop.busyRatio - sum(own.map((stall) => stall.busyShare)),
				blocked: Math.max(0, (loop.blockedRatio ?? 0) - sum(own.map((stall) => stall.blockedShare))) };
		}));
		// When the server's list is full of recent stalls, it covers less than the minute.
		const cut = stalls.length - open.length >= STALLS_LISTED;
		const covered = cut ? Math.min(RECENT_SECONDS, now - Math.min(...stalls.map((stall) => Format.epoch(stall.start)))) : RECENT_SECONDS;
		return {
			report, stalls, open, loops, cut,
			stalledShare: stalls.length ? rank(stalls, loopKey)[0].lost / covered : 0,
			busiest: largest(loops.filter((loop) => !loop.scheduler).map((loop) => loop.busyRatio)),
			mostBlocked: largest(loops.map((loop) => loop.blockedRatio)),
			lag: largest(loops.filter((loop) => !loop.scheduler || loop.lagging).map((loop) => loop.lagSeconds)),
		};
	}

	/** Says how many loops are hit, among those of the groups that are hit. */
	function extent(hit, { loops }) {
		const number = new Set(hit.map(loopKey)).size;
		const peers = loops.filter((loop) => hit.some((item) => item.group === loop.group));
		const total = peers.length;
		const schedulers = peers.filter((loop) => loop.scheduler).length;
		const noun = schedulers ? `${schedulers === total ? 'scheduler ' : ''}thread` : 'loop';
		if (number < total) {
			return { text: `${number} of ${total} ${noun}s`, is: number === 1 ? 'is' : 'are' };
		}
		return number === 1 ? { text: `${loops.length > 1 ? '1' : 'the only'} ${noun}`, is: 'is' }
			: { text: number === 2 ? `both ${noun}s` : `all ${number} ${noun}s`, is: 'are' };
	}

	function subject(hit, facts) {
		const { text, is } = extent(hit, facts);
		return `${text[0].toUpperCase()}${text.slice(1)} ${is}`;
	}

	function competing({ loops, report: { profile } }) {
		return sum(loops.map((loop) => loop.busy)) >= COMPETING_CPUS || loops.filter((loop) => loop.busyRatio >= SATURATED).length > 1
			|| (profile != null && profile.computingSeconds > COMPETING_CPUS * Profile.length(profile));
	}

	function starvation(stalls, facts) {
		const throttled = stalls.some(Causes.throttled);
		const actor = throttled ? 'A CPU quota' : 'A lack of CPU';
		if (!competing(facts)) {
			return { actor, lines: [throttled ? 'The process used up its quota, and was throttled. Raise the limit, or find what uses the CPU.' : stalls[0].advice] };
		}
		const finding = throttled ? 'The process was throttled, and the loops’ own work may be what uses up its quota.'
			: 'The loops are busy, and may be starving each other.';
		return { actor, lines: [`${finding} Make the work smaller, or give it more CPU.`, ...Advice.onLoad(facts.report)] };
	}

	/** Names what took most of the stalls' time: code as a whole, or one of the causes that name no line. */
	function blame(stalls, facts) {
		const byCode = (stall) => Causes.blamesCode(stall.cause);
		const hit = rank(stalls, (stall) => byCode(stall) || stall.cause)[0].stalls;
		const [top] = rank(stalls.filter(byCode), (stall) => stall.culprit ?? stall.cause);
		const accepting = stalls.filter((stall) => stall.acceptsConnections);
		// A pause or a lack of CPU would stall the page's own loop too.
		const connections = accepting.length > 0
			? [Advice.aside('The loop that accepts connections was stalled, so new connections waited too.',
				!Feed.state.data.ownLoop && accepting.some(byCode) && [' ', Status.ownLoopAdvice()])] : [];
		if (byCode(hit[0])) {
			const warmingUp = hit.every((stall) => stall.cause === 'class-loading');
			return { hit, actor: warmingUp ? 'Class loading' : 'Code', lines: [...Advice.onCulprit(top, facts.report, false), ...connections] };
		}
		const { actor, lines } = hit[0].cause === 'starved' ? starvation(hit, facts)
			: { actor: NO_CODE[hit[0].cause] ?? 'Something unknown', lines: [hit[0].advice] };
		return { hit, actor, lines: [...lines, ...(top ? Advice.onCulprit(top, facts.report, true) : []), ...connections] };
	}

	function watchdogSilent({ report }) {
		return report.watchdogSilenceSeconds >= SILENT_SECONDS && { tone: 'unknown', headline: 'Stalls are going unseen', lines: [
			[`The watchdog has been silent for ${duration(report.watchdogSilenceSeconds)}. Find `, name('loopmonitor-watchdog'), ' in a thread dump.']] };
	}

	function nothingWatched({ loops, report }) {
		return !loops.length && { tone: 'unknown', headline: 'No event loop is being watched', lines: [
			report.unwatched.length ? 'The loops that run here are unwatched. See below for why.'
				: 'A loop appears when it starts. Send the application a request, or have it make a WebClient call.'] };
	}

	function stalledNow(facts) {
		if (!facts.open.length) {
			return null;
		}
		const state = facts.open.some((stall) => stall.deadlock) ? 'stalled right now, in a deadlock' : 'stalled right now';
		return { tone: 'bad', headline: `${subject(facts.open, facts)} ${state}`, lines: blame(facts.open, facts).lines };
	}

	function stalledLately(facts) {
		if (!facts.stalls.length) {
			return null;
		}
		const { actor, hit, lines } = blame(facts.stalls, facts);
		return { tone: facts.stalledShare >= SEVERE_SHARE ? 'bad' : 'warn', lines,
			headline: `${actor} stalled ${extent(hit, facts).text} in the last minute` };
	}

	const stalledBadly = (facts) => facts.stalledShare >= SEVERE_SHARE && stalledLately(facts);

	function blocked(facts) {
		const hit = facts.loops.filter((loop) => loop.blocked >= BLOCKED);
		const worst = largest(hit.map((loop) => loop.blocked));
		return hit.length > 0 && { tone: worst >= BLOCKED_BADLY ? 'bad' : 'warn', onBlocking: true, lines: Advice.onBlocking(facts.report),
			headline: `Code is blocking ${extent(hit, facts).text}` };
	}

	const blockedBadly = (facts) => facts.loops.some((loop) => loop.blocked >= BLOCKED_BADLY) && blocked(facts);

	/** Blocking that is spread thinly over many loops, comes in bursts, or cannot be measured, still shows in the samples. */
	function blockedLately({ report, loops }) {
		const sampled = sum(Advice.blocking(report).map((spot) => spot.seconds));
		const noticeable = sampled > 0
			&& (sampled >= BLOCKED * Profile.length(report.profile) || sum(loops.map((loop) => loop.blocked)) >= BLOCKED);
		return noticeable && { tone: 'warn', headline: 'Code has blocked the loops lately',
			lines: Advice.onBlocking(report, Advice.blocking(report)[0]) };
	}

	function saturated(facts) {
		const hit = facts.loops.filter((loop) => !loop.scheduler && loop.busy >= SATURATED);
		const load = Advice.onLoad(facts.report);
		return hit.length > 0 && { tone: 'bad', headline: `${subject(hit, facts)} saturated`, lines: [
			...(load.length ? load : ['Short spans fill the time, and no line is known to stand out.']),
			Advice.aside('Make the work smaller, or spread it over more loops or instances.')] };
	}

	function poolFull({ report }) {
		const pool = report.pools?.find((each) => each.waitingTasks > 0 && (each.full || each.longestWaitSeconds >= 1));
		return pool && { tone: 'warn', headline: `A pool for blocking work is ${pool.full ? 'full' : 'held up'}`, lines: [
			[name(pool.name), ` has ${count(pool.threadsInUse, 'thread')} in use and ${count(pool.waitingTasks, 'task')} waiting, for up to ${duration(pool.longestWaitSeconds)}.`],
			...pool.holders.map((holder) => ['Held by ', Format.frame(holder.frame), `, in ${percent(holder.share)} of the stacks.`]),
			Advice.aside('Blocking is right there. Give slow calls a timeout or a pool of their own, or raise the pool’s limit.')] };
	}

	function skewed({ report }) {
		const skew = report.groups.find((group) => group.skew)?.skew;
		return skew && { tone: 'warn', headline: 'One loop carries most of the work', lines: [
			[name(skew.loop), ` does ${percent(skew.share)} of its group’s work. A connection stays on one loop, so look for a few busy ones.`]] };
	}

	function lagging(facts) {
		const hit = facts.loops.filter((loop) => loop.lagging);
		return hit.length > 0 && { tone: 'warn', headline: `${subject(hit, facts)} lagging`, lines: [
			`Work has waited for up to ${duration(facts.lag)}, but no stall explains it.`] };
	}

	function healthy({ report, mostBlocked }) {
		const stalls = `No loop was held up for more than ${Format.limit(report.thresholdSeconds)} in the last minute`;
		return mostBlocked == null ? { tone: 'good', headline: 'No loop has stalled', lines: [`${stalls}.`] }
			: { tone: 'good', headline: `The ${report.unwatched.length ? 'watched ' : ''}loops are not the problem`,
				lines: [`${stalls}, and none is noticeably blocked.`] };
	}

	function caveats({ report, loops }, { onBlocking }) {
		const unwatched = sum(report.unwatched.map((each) => each.count));
		const errors = sum(Object.values(report.errors));
		const blockedShare = largest(loops.map((loop) => loop.blocked));
		const unmeasured = loops.filter((loop) => loop.blockedRatio == null && loop.blockedSeconds == null);
		const why = unmeasured.some((loop) => loop.timed) ? 'this platform does not give blocked time' : 'probe mode does not give blocked time';
		return [
			!onBlocking && blockedShare >= BLOCKED && Advice.alsoOnBlocking(report, blockedShare),
			unmeasured.length > 0 && Advice.aside(`Cannot tell whether short calls block ${count(unmeasured.length, 'loop')}: ${why}.`),
			unwatched > 0 && Advice.aside(`Not covered: ${count(unwatched, 'unwatched loop')}.`),
			errors > 0 && Advice.aside(`The monitor has counted ${count(errors, 'error')} of its own or its listeners’. See the log.`),
		].filter(Boolean);
	}

	const RULES = [watchdogSilent, nothingWatched, stalledNow, blockedBadly, stalledBadly, saturated, blocked, poolFull, stalledLately,
		blockedLately, skewed, lagging, healthy];

	/** Shows the verdict of the first rule that applies, and returns its headline. */
	function show(report, asOf) {
		const facts = survey(report);
		const verdict = RULES.reduce((found, rule) => found || rule(facts), null);
		const { tone, headline, lines } = verdict;
		const figure = (label, value) => h('div', {}, h('dt', {}, label), h('dd', {}, value));
		render('verdict', h('div', { class: tone },
			h('span', { class: 'sign', 'aria-hidden': 'true' }, SIGNS[tone]),
			h('div', {},
				asOf && h('div', { class: 'aside', 'data-key': 'as-of' }, `As of ${Format.clock(asOf)}, and no longer live`),
				h('h2', {}, headline),
				[...lines, ...caveats(facts, verdict)].map((line) => h('p', {}, line))),
			facts.loops.length > 0 && h('dl', { class: 'figures' },
				figure('Stalls in 1 min', `${facts.stalls.length}${facts.cut ? '+' : ''}`),
				figure('Most blocked', percent(facts.mostBlocked)),
				figure('Busiest loop', percent(facts.busiest)),
				figure('Worst lag', duration(facts.lag)))));
		return `${SIGNS[tone]} ${headline}`;
	}

	return { show, isScheduler, lagLimit, SATURATED, BLOCKED };
})();
