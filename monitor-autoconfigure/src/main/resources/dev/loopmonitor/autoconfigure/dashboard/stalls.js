/** Open stalls, culprits and the latest stalls. */
const Stalls = (() => {
	const { count, duration, percent, name, frame } = Format;
	const { tag, code } = Dom;
	const SHORT_LISTS = { open: 3, culprits: 10, recent: 5 };
	const BREAKDOWN = [
		['computing', 'computing', 'computingSeconds'],
		['loading classes', 'loading', 'classLoadingSeconds'],
		['sleeping or waiting', 'blocked', 'waitingSeconds'],
		['waiting for a lock', 'blocked', 'lockSeconds'],
		['blocking I/O', 'blocked', 'ioSeconds'],
		['garbage collection', 'gc', 'gcSeconds'],
		['process paused', 'other', 'pausedSeconds'],
		['waiting for a CPU', 'starved', 'starvedSeconds'],
		['throttled by a CPU quota', 'starved', 'throttledSeconds'],
		['unknown', 'other', 'unknownSeconds'],
	];
	const NO_LINE = { gc: 'no code to blame', paused: 'no code to blame', starved: 'no CPU to run on' };

	const causeTags = (stall) => [tag(stall.cause), Causes.throttled(stall) && tag('throttled')];

	function breakdown(item) {
		const parts = BREAKDOWN.map(([label, kind, field]) => [label, kind, item.breakdown?.[field]])
			.filter(([, , seconds]) => seconds > 0).sort((a, b) => b[2] - a[2]);
		return parts.length > 0 && [Dom.split(parts),
			h('ol', { class: 'key' }, parts.map(([label, kind, seconds]) => h('li', {}, Dom.swatch(kind), label, ' ', h('b', {}, duration(seconds)))))];
	}

	function routes(item) {
		return item.routes?.length > 1
			? ['Routes', item.routes.map(({ route, seconds, share }) => h('div', {}, code(route), ` ${percent(share)} · ${duration(seconds)}`))]
			: ['Route', item.route && code(item.route)];
	}

	const estimate = (item) => item.estimatedCount > 0
		&& `${count(item.estimatedCount, 'stall')} and ${duration(item.estimatedSeconds)} of the total are an estimate, because not every stall was sampled.`;

	function stack(title, frames, blamed) {
		const style = (line) => (line === blamed ? 'blamed' : line.startsWith('...') && 'folded');
		return frames && h('div', { 'data-key': title }, h('h3', {}, title),
			h('pre', { class: 'stack', tabindex: 0 }, frames.map((line) => h('span', { class: style(line) }, line))));
	}

	function evidence(item, further, action) {
		return [
			Dom.facts([
				['Cause', `${Causes.meaning(item.cause)}.`],
				['Advice', item.advice],
				routes(item),
				['Calling', item.operation && code(item.operation)],
				['Lock owner', item.lockOwner && [code(item.lockOwner), item.deadlock && [' ', tag('deadlock', 'bad')]]],
				[item.count > 1 ? 'Worst stall' : 'Time', breakdown(item)],
				['Connections', item.acceptsConnections && 'This loop accepts connections, so all new connections waited too.'],
				...further,
			]),
			action && h('p', {}, action),
			stack('Stack', item.stack, item.frame),
			stack('Lock owner’s stack', item.lockOwnerStack),
		];
	}

	const openStall = (stall) => h('details', { class: 'open bad', 'data-key': stall.sequence },
		h('summary', {},
			h('span', {},
				h('b', {}, name(stall.loop), ' is stalled'),
				h('span', { class: 'about' }, causeTags(stall), stall.deadlock && tag('deadlock'), stall.frame && frame(stall.frame),
					stall.route && name(stall.route), stall.lockOwner && h('span', {}, 'held by ', name(stall.lockOwner)),
					stall.acceptsConnections && h('span', {}, 'new connections wait too'))),
			h('span', { class: 'cost' }, duration(stall.seconds))),
		h('div', { class: 'evidence' }, evidence(stall, [['Began', Format.clock(Format.epoch(stall.start))]])));

	function culprit(item, report, copied) {
		const ago = Math.max(1, Math.round(Format.epoch(report.at) - Format.epoch(item.lastSeen)));
		const open = report.stalls.some((stall) => stall.open && stall.culprit === item.id);
		return h('li', { 'data-key': item.id }, h('details', { class: 'culprit', id: `culprit-${item.id}` },
			h('summary', {},
				h('span', {}, frame(item.frame, { withPackage: false }),
					h('span', { class: 'about' }, tag(item.cause), open && tag('now', 'bad'), item.muted && tag('muted'),
						item.estimatedCount > 0 && tag('partly estimated'),
						item.route && h('span', {}, name(item.route), item.routes?.length > 1 && ` and ${item.routes.length - 1} more`),
						h('span', {}, `${count(item.count, 'stall')} · worst ${duration(item.maxSeconds)}${open ? '' : ` · ${duration(ago)} ago`}`))),
				h('span', { class: 'cost' }, duration(item.totalSeconds), Dom.bar(item.totalSeconds / report.culprits[0].totalSeconds))),
			h('div', { class: 'evidence' },
				evidence(item, [['Estimate', estimate(item)], ['Id', code(item.id)]],
					h('button', { type: 'button', 'data-copy': item.id }, copied?.id === item.id ? copied.outcome : 'Copy report')))));
	}

	const noCulprits = (report) => h('div', { class: 'empty' },
		h('p', {}, h('strong', {}, 'No code has been blamed for a stall.'), ' To see one:'),
		h('ol', {},
			h('li', {}, 'Send the application the requests that seem slow.'),
			h('li', {}, 'Or put ', code('Thread.sleep(200)'), ' in a handler, and call it.'),
			h('li', {}, 'Or lower ', code('loopmonitor.stall.threshold'), `, which is ${Format.limit(report.thresholdSeconds)}.`)));

	const recentStall = (stall) => h('li', { 'data-key': stall.sequence }, h('details', { class: 'closed' },
		h('summary', {},
			h('span', { class: 'blame' },
				h('span', { class: 'aside' }, Format.clock(Format.epoch(stall.start))),
				h('span', { class: 'causes' }, causeTags(stall)),
				stall.frame ? code(Format.place(stall.frame)) : h('span', { class: 'aside' }, NO_LINE[stall.cause] ?? 'line unknown')),
			h('span', {}, duration(stall.seconds))),
		h('div', { class: 'evidence' }, evidence(stall, [['Loop', name(stall.loop)]]))));

	/** The text for a ticket: the culprit's totals, then the server's report of its worst stall. */
	function ticket(item, application) {
		return [
			`${application || 'The application'} stalls an event loop at ${item.frame}`,
			`Culprit ${item.id} (${item.cause}): ${count(item.count, 'stall')} and ${duration(item.totalSeconds).replace('\u00a0', ' ')} lost, from ${item.firstSeen} to ${item.lastSeen}`,
			...(estimate(item) ? [estimate(item).replaceAll('\u00a0', ' ')] : []),
			'',
			item.report,
			'',
		].join('\n');
	}

	function show(report, expanded, copied) {
		const shorten = (list, items) => Dom.shorten(list, items, SHORT_LISTS[list], expanded);
		const open = shorten('open', report.stalls.filter((stall) => stall.open).sort((a, b) => b.seconds - a.seconds));
		const culprits = shorten('culprits', report.culprits);
		const closed = shorten('recent', report.stalls.filter((stall) => !stall.open));
		render('open', open.shown.map(openStall), open.more && h('p', {}, open.more));
		render('culprits', culprits.shown.length
			? [h('ol', {}, culprits.shown.map((item) => culprit(item, report, copied))), culprits.more]
			: noCulprits(report));
		render('recent', closed.shown.length > 0 && [
			h('div', { class: 'heading' }, h('h2', {}, 'Latest stalls')),
			h('ol', {}, closed.shown.map(recentStall)),
			closed.more]);
	}

	return { show, ticket };
})();
