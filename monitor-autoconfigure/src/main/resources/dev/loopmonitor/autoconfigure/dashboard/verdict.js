/** Answers three questions: are the loops the problem, is it one or all, and which line is to blame. */
const Verdict = (() => {
	const { count, duration, percent, name } = Format;
	const RECENT_SECONDS = 60;
	const SEVERE_SHARE = 0.05;
	const SATURATED = 0.8;
	const BUSY_SECONDS = 5;
	const SILENT_SECONDS = 10;
	const STALLS_LISTED = 100;
	const SIGNS = { good: '✓', warn: '!', bad: '✕', unknown: '?' };
	const NO_CODE = { gc: 'Garbage collection', paused: 'A pause of the whole process', starved: 'A lack of CPU' };

	const largest = (values) => (values.some((value) => value != null) ? Math.max(...values) : null);
	const loopKey = (item) => JSON.stringify([item.group, item.loop]);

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
			return { ...stall, lost: within(RECENT_SECONDS), busyShare: within(BUSY_SECONDS) / BUSY_SECONDS };
		}).filter((stall) => stall.lost > 0);
		const open = stalls.filter((stall) => stall.open);
		const loops = report.groups.flatMap((group) => group.loops.map((loop) => ({ ...loop, group: group.name, loop: loop.name })));
		// When the server's list is full of recent stalls, it covers less than the minute.
		const cut = stalls.length - open.length >= STALLS_LISTED;
		const covered = cut ? Math.min(RECENT_SECONDS, now - Math.min(...stalls.map((stall) => Format.epoch(stall.start)))) : RECENT_SECONDS;
		return {
			report, stalls, open, loops, cut,
			stalledShare: stalls.length ? rank(stalls, loopKey)[0].lost / covered : 0,
			busiest: largest(loops.map((loop) => loop.busyRatio)),
			lag: largest(loops.map((loop) => loop.lagSeconds)),
		};
	}

	/** Says how many loops are hit, among those of the groups that are hit. */
	function extent(hit, { loops }) {
		const number = new Set(hit.map(loopKey)).size;
		const total = loops.filter((loop) => hit.some((item) => item.group === loop.group)).length;
		if (number < total) {
			return { text: `${number} of ${total} loops`, is: number === 1 ? 'is' : 'are' };
		}
		return number === 1 ? { text: loops.length > 1 ? '1 loop' : 'the only loop', is: 'is' }
			: { text: number === 2 ? 'both loops' : `all ${number} loops`, is: 'are' };
	}

	function subject(hit, facts) {
		const { text, is } = extent(hit, facts);
		return `${text[0].toUpperCase()}${text.slice(1)} ${is}`;
	}

	const longest = (stalls) => stalls.reduce((worst, next) => (next.seconds > worst.seconds ? next : worst));

	function culpritLines({ stalls, lost }, report, also) {
		const stall = longest(stalls);
		if (!stall.frame) {
			return [`${also ? 'Code caused other stalls. ' : ''}The cause is ${stall.cause}, but the line is unknown. ${stall.advice}`];
		}
		const listed = report.culprits.find((culprit) => culprit.id === stall.culprit);
		const frame = Format.frame(stall.frame);
		const verb = stall.cause === 'class-loading' ? 'Warm up' : 'Fix';
		return [
			[also ? `Code caused other stalls: ${verb.toLowerCase()} ` : `${verb} `,
				listed ? h('a', { href: '#culprits', 'data-key': 'link', 'data-show': stall.culprit }, frame) : frame],
			h('span', { class: 'aside' }, Stalls.meaning(stall.cause), stall.route && [', in ', name(stall.route)],
				`: ${duration(lost)} lost in ${count(stalls.length, 'stall')}.`, listed?.muted && ' It is muted in the log.'),
		];
	}

	/** Names what took most of the stalls' time: code as a whole, or one of the causes that blame none. */
	function blame(stalls, { report }) {
		const byCode = (stall) => Stalls.blamesCode(stall.cause);
		const hit = rank(stalls, (stall) => byCode(stall) || stall.cause)[0].stalls;
		const [top] = rank(stalls.filter(byCode), (stall) => stall.culprit ?? stall.cause);
		if (byCode(hit[0])) {
			const warmingUp = hit.every((stall) => stall.cause === 'class-loading');
			return { hit, actor: warmingUp ? 'Class loading' : 'Code', lines: culpritLines(top, report, false) };
		}
		return { hit, actor: NO_CODE[hit[0].cause] ?? 'Something unknown',
			lines: [hit[0].advice, ...(top ? culpritLines(top, report, true) : [])] };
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

	function saturated(facts) {
		// A stall counts as busy time too, but it has a verdict of its own.
		const stalled = (loop) => sum(facts.stalls.filter((stall) => loopKey(stall) === loopKey(loop)).map((stall) => stall.busyShare));
		const hit = facts.loops.filter((loop) => loop.busyRatio >= SATURATED && loop.busyRatio - stalled(loop) >= SATURATED);
		return hit.length > 0 && { tone: 'bad', headline: `${subject(hit, facts)} saturated`, lines: [
			'Short spans fill the time, so no one line is to blame. Profile the work, or spread it over more loops or instances.'] };
	}

	function skewed({ report }) {
		const skew = report.groups.find((group) => group.skew)?.skew;
		return skew && { tone: 'warn', headline: 'One loop carries most of the work', lines: [
			[name(skew.loop), ` does ${percent(skew.share)} of its group’s work. A connection stays on one loop, so look for a few busy ones.`]] };
	}

	function lagging(facts) {
		const hit = facts.loops.filter((loop) => loop.lagSeconds > facts.report.thresholdSeconds);
		return hit.length > 0 && { tone: 'warn', headline: `${subject(hit, facts)} lagging`, lines: [
			`Work has waited for up to ${duration(facts.lag)}, but no stall explains it.`] };
	}

	function healthy({ report }) {
		return { tone: 'good', headline: `The ${report.unwatched.length ? 'watched ' : ''}loops are not the problem`, lines: [
			`No loop was held up for more than ${Format.limit(report.thresholdSeconds)} in the last minute.`] };
	}

	function caveats({ report }) {
		const unwatched = sum(report.unwatched.map((loops) => loops.count));
		const errors = sum(Object.values(report.errors));
		return [
			unwatched > 0 && `Not covered: ${count(unwatched, 'unwatched loop')}.`,
			errors > 0 && `The monitor has counted ${count(errors, 'error')} of its own or its listeners’. See the log.`,
		].filter(Boolean).map((text) => h('span', { class: 'aside' }, text));
	}

	const RULES = [watchdogSilent, nothingWatched, stalledNow, stalledBadly, saturated, stalledLately, skewed, lagging, healthy];

	/** Shows the verdict of the first rule that applies, and returns its headline. */
	function show(report, asOf) {
		const facts = survey(report);
		const { tone, headline, lines } = RULES.reduce((verdict, rule) => verdict || rule(facts), null);
		const figure = (label, value) => h('div', {}, h('dt', {}, label), h('dd', {}, value));
		render('verdict', h('div', { class: tone },
			h('span', { class: 'sign', 'aria-hidden': 'true' }, SIGNS[tone]),
			h('div', {},
				asOf && h('div', { class: 'aside', 'data-key': 'as-of' }, `As of ${Format.clock(asOf)}, and no longer live`),
				h('h2', {}, headline),
				[...lines, ...caveats(facts)].map((line) => h('p', {}, line))),
			facts.loops.length > 0 && h('dl', { class: 'figures' },
				figure('Stalls in 1 min', `${facts.stalls.length}${facts.cut ? '+' : ''}`),
				figure('Busiest loop', percent(facts.busiest)),
				figure('Worst lag', duration(facts.lag)))));
		return `${SIGNS[tone]} ${headline}`;
	}

	return { show, SATURATED };
})();
