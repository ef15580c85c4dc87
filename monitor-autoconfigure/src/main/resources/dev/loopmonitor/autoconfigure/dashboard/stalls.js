/** Open stalls, culprits and the latest stalls. */
const Stalls = (() => {
	const { count, duration, percent, name, frame } = Format;
	const { tag, code } = Dom;
	const NO_LINE = { gc: 'no code to blame', paused: 'no code to blame', starved: 'no CPU to run on' };
	/** For each Copy report button on the page, the function that gives its text. */
	const tickets = new Map();

	const causeTags = (stall) => [tag(stall.cause), Causes.throttled(stall) && tag('throttled')];
	const began = (stall) => Format.clock(Format.epoch(stall.start));
	const noLine = (stall) => h('span', { class: 'aside' }, NO_LINE[stall.cause] ?? 'line unknown');
	const application = () => Feed.state.data.application || 'The application';

	/** A link to a stall's card or row, or just the content once the stall is no longer listed. */
	function link(stall, content, report) {
		const listed = report.stalls.find(({ id }) => id === Format.stallId(stall));
		return listed ? Dom.link(listed.open ? 'open' : 'stall', listed.id, content) : content;
	}

	const culpritLink = (id, content, report) => report.culprits.some((each) => each.id === id) && Dom.link('culprit', id, content);

	function copyButton(key, lines, copied) {
		tickets.set(key, () => `${lines().join('\n').replaceAll('\u00a0', ' ')}\n`);
		return h('p', { 'data-key': 'copy' }, h('button', { type: 'button', 'data-copy': key }, copied?.key === key ? copied.outcome : 'Copy report'));
	}

	const stallEvidence = (kind, stall, report, copied) => h('div', { class: 'evidence' },
		Dom.facts([
			['Culprit', stall.frame && (culpritLink(stall.culprit, frame(stall.frame, { withPackage: false }), report) || frame(stall.frame))],
			['Cause', `${Causes.meaning(stall.cause)}.`],
			['Advice', stall.advice],
			['Began', [`${began(stall)} on `, name(stall.loop)]],
			['Route', stall.route && code(stall.route)],
			['Delayed', Evidence.delayed(stall)],
			...Evidence.facts(stall),
		]),
		copyButton(`${kind}-${stall.id}`, () => [`A stall in ${application()}`, '', Evidence.text(stall)], copied),
		Evidence.stacks(stall));

	const card = (stall, report, copied) => Dom.entry('open', stall, `open ${stall.open ? 'bad' : 'unknown'}`,
		h('summary', {},
			h('span', {},
				h('b', {}, name(stall.loop), stall.open ? ' is stalled' : ' was stalled'),
				h('span', { class: 'about' }, causeTags(stall), stall.deadlock && tag('deadlock'), Dom.unlisted(stall), stall.frame && frame(stall.frame),
					stall.route && name(stall.route), stall.lockOwner && h('span', {}, 'held by ', name(stall.lockOwner)),
					stall.open && stall.acceptsConnections && h('span', {}, 'new connections wait too'))),
			h('span', { class: 'cost' }, duration(stall.seconds))),
		stallEvidence('open', stall, report, copied));

	const row = (stall, report, copied) => h('li', { 'data-key': stall.id }, Dom.entry('stall', stall, 'closed',
		h('summary', {},
			h('span', { class: 'blame' },
				h('span', { class: 'aside' }, began(stall)),
				h('span', { class: 'causes' }, causeTags(stall)),
				stall.frame ? code(Format.place(stall.frame)) : noLine(stall), Dom.unlisted(stall)),
			h('span', {}, duration(stall.seconds))),
		stallEvidence('stall', stall, report, copied)));

	function routes(item) {
		return item.routes?.length > 1
			? ['Routes', item.routes.map(({ route, seconds, share }) => h('div', {}, code(route), ` ${percent(share)} · ${duration(seconds)}`))]
			: ['Route', item.route && code(item.route)];
	}

	const estimate = (item) => item.estimatedCount > 0
		&& `${count(item.estimatedCount, 'stall')} and ${duration(item.estimatedSeconds)} of the total are an estimate, because not every stall was sampled.`;

	/** Tells one stall from a culprit's others. */
	const which = (stall, report) => link(stall, [duration(stall.seconds), ` at ${began(stall)} on `, name(stall.loop)], report);

	/** The text for a ticket: the culprit's totals, then the stall that the page gives as evidence. */
	const ticket = (item, open) => [
		`${application()} stalls an event loop at ${item.frame}`,
		`Culprit ${item.id} (${item.cause}): ${count(item.count, 'stall')} and ${duration(item.totalSeconds)} lost, from ${item.firstSeen} to ${item.lastSeen}`,
		...(estimate(item) ? [estimate(item)] : []),
		'',
		...(open ? ['The stall that is open now:', Evidence.text(open)] : ['Its worst stall:', item.report]),
	];

	function culpritEvidence(item, open, report, copied) {
		const latest = item.count > 1 && report.stalls.find((stall) => !stall.open && stall.culprit === item.id);
		return h('div', { class: 'evidence' },
			Dom.facts([
				['Cause', `${Causes.meaning(item.cause)}.`],
				['Advice', item.advice],
				routes(item),
				['Delayed', item.delayedRequests != null && `${Evidence.delayed(item)} in all`],
				['Estimate', estimate(item)],
				['Last ended', latest && which(latest, report)],
				['Id', code(item.id)],
			]),
			copyButton(`culprit-${item.id}`, () => ticket(item, open), copied),
			h('h3', { class: 'source' }, open ? ['From the stall that is open now: ', which(open, report)]
				: ['From its worst stall: ', item.worst ? which(item.worst, report) : duration(item.maxSeconds)]),
			// A culprit carries its worst stall's fields as its own.
			Dom.facts(Evidence.facts(open ?? item)),
			Evidence.stacks(open ?? item));
	}

	function culprit(item, report, largest, copied) {
		const ago = Math.max(1, Math.round(Format.epoch(report.at) - Format.epoch(item.lastSeen)));
		const open = report.stalls.findLast((stall) => stall.open && stall.culprit === item.id);
		return h('li', { 'data-key': item.id }, Dom.entry('culprit', item, 'culprit',
			h('summary', {},
				h('span', {}, frame(item.frame, { withPackage: false }),
					h('span', { class: 'about' }, tag(item.cause), open && tag('now', 'bad'), item.muted && tag('muted'),
						item.estimatedCount > 0 && tag('partly estimated'), Dom.unlisted(item),
						item.route && h('span', {}, name(item.route), item.routes?.length > 1 && ` and ${item.routes.length - 1} more`),
						h('span', {}, `${count(item.count, 'stall')} · worst ${duration(item.maxSeconds)}${open ? '' : ` · latest ${duration(ago)} ago`}`))),
				h('span', { class: 'cost' }, duration(item.totalSeconds), Dom.bar(item.totalSeconds / largest))),
			culpritEvidence(item, open, report, copied)));
	}

	const noCulprits = (report) => h('div', { class: 'empty' },
		h('p', {}, h('strong', {}, 'No code has been blamed for a stall.'), ' To see one:'),
		h('ol', {},
			h('li', {}, 'Send the application the requests that seem slow.'),
			h('li', {}, 'Or put ', code('Thread.sleep(200)'), ' in a handler, and call it.'),
			h('li', {}, 'Or lower ', code('loopmonitor.stall.threshold'), `, which is ${Format.limit(report.thresholdSeconds)}.`)));

	function show(report, copied) {
		const cards = View.keep('open', report.stalls).filter((stall) => stall.open || View.inUse('open', stall.id));
		const open = Dom.shorten('open', cards.sort((a, b) => Format.epoch(a.start) - Format.epoch(b.start)), 3);
		const culprits = Dom.shorten('culprit', View.keep('culprit', report.culprits), 10);
		const closed = Dom.shorten('stall', View.keep('stall', report.stalls.filter((stall) => !stall.open)), 5);
		tickets.clear();
		render('open', open.shown.map((stall) => card(stall, report, copied)), open.more && h('p', {}, open.more));
		render('culprits', culprits.shown.length
			? [h('ol', {}, culprits.shown.map((item) => culprit(item, report, culprits.shown[0].totalSeconds, copied))), culprits.more]
			: noCulprits(report));
		render('recent', closed.shown.length > 0 && [
			h('div', { class: 'heading' }, h('h2', {}, 'Latest stalls')),
			h('ol', {}, closed.shown.map((stall) => row(stall, report, copied))),
			closed.more]);
	}

	return { show, link, culpritLink, noLine, ticket: (key) => tickets.get(key)() };
})();
