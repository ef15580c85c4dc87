/** Open stalls, culprits and the latest stalls. */
const Stalls = (() => {
	const { count, duration, name, frame } = Format;
	const SHORT_LISTS = { open: 3, culprits: 10, recent: 5 };
	const BLAMING = {
		cpu: 'It computes on the loop',
		waiting: 'It sleeps or waits on the loop',
		lock: 'It waits for a lock on the loop',
		io: 'It does blocking I/O on the loop',
		flood: 'It floods the loop with tasks',
		'class-loading': 'It loads classes on the loop',
	};
	const BLAMELESS = {
		gc: 'Garbage collection stopped the JVM',
		paused: 'The whole process stood still',
		starved: 'The loop was given no CPU',
	};

	const blamesCode = (cause) => Object.hasOwn(BLAMING, cause);
	const meaning = (cause) => BLAMING[cause] ?? BLAMELESS[cause] ?? 'The cause is unknown';
	const tag = (text, tone = '') => h('span', { class: `tag ${tone}` }, text);
	const code = (text) => h('code', {}, text);

	function stack(title, frames, blamed) {
		const style = (line) => (line === blamed ? 'blamed' : line.startsWith('...') && 'folded');
		return frames && h('div', { 'data-key': title }, h('h3', {}, title),
			h('pre', { class: 'stack', tabindex: 0 }, frames.map((line) => h('span', { class: style(line) }, line))));
	}

	function evidence(item, further, action) {
		const facts = [
			['Cause', `${meaning(item.cause)}.`],
			['Advice', item.advice],
			['Route', item.route && code(item.route)],
			['Calling', item.operation && code(item.operation)],
			['Lock owner', item.lockOwner && [code(item.lockOwner), item.deadlock && [' ', tag('deadlock', 'bad')]]],
			further,
		];
		return [
			h('dl', { class: 'facts' }, facts.filter(([, value]) => value).map(([label, value]) => [h('dt', {}, label), h('dd', {}, value)])),
			action && h('p', {}, action),
			stack('Stack', item.stack, item.frame),
			stack('Lock owner’s stack', item.lockOwnerStack),
		];
	}

	const openStall = (stall) => h('details', { class: 'open bad', 'data-key': stall.sequence },
		h('summary', {},
			h('span', {},
				h('b', {}, name(stall.loop), ' is stalled'),
				h('span', { class: 'about' }, tag(stall.cause), stall.deadlock && tag('deadlock'), stall.frame && frame(stall.frame),
					stall.route && name(stall.route), stall.lockOwner && h('span', {}, 'held by ', name(stall.lockOwner)))),
			h('span', { class: 'cost' }, duration(stall.seconds))),
		h('div', { class: 'evidence' }, evidence(stall, ['Began', Format.clock(Format.epoch(stall.start))])));

	function culprit(item, report, copied) {
		const ago = Math.max(1, Math.round(Format.epoch(report.at) - Format.epoch(item.lastSeen)));
		const open = report.stalls.some((stall) => stall.open && stall.culprit === item.id);
		return h('li', { 'data-key': item.id }, h('details', { class: 'culprit', id: `culprit-${item.id}` },
			h('summary', {},
				h('span', {}, frame(item.frame, { withPackage: false }),
					h('span', { class: 'about' }, tag(item.cause), open && tag('now', 'bad'), item.muted && tag('muted'), item.route && name(item.route),
						h('span', {}, `${count(item.count, 'stall')} · worst ${duration(item.maxSeconds)}${open ? '' : ` · ${duration(ago)} ago`}`))),
				h('span', { class: 'cost' }, duration(item.totalSeconds), Dom.bar(item.totalSeconds / report.culprits[0].totalSeconds))),
			h('div', { class: 'evidence' },
				evidence(item, ['Id', code(item.id)],
					h('button', { type: 'button', 'data-copy': item.id }, copied?.id === item.id ? copied.outcome : 'Copy report')))));
	}

	const noCulprits = (report) => h('div', { class: 'empty' },
		h('p', {}, h('strong', {}, 'No code has been blamed for a stall.'), ' To see one:'),
		h('ol', {},
			h('li', {}, 'Send the application the requests that seem slow.'),
			h('li', {}, 'Or put ', code('Thread.sleep(200)'), ' in a handler, and call it.'),
			h('li', {}, 'Or lower ', code('loopmonitor.stall.threshold'), `, which is ${Format.limit(report.thresholdSeconds)}.`)));

	const recentStall = (stall) => h('tr', { 'data-key': stall.sequence },
		h('td', { class: 'aside time' }, Format.clock(Format.epoch(stall.start))),
		h('td', { class: 'words', title: [stall.loop, stall.frame].filter(Boolean).join('\n') }, h('span', { class: 'blame' },
			h('span', {}, tag(stall.cause)),
			stall.frame ? code(Format.place(stall.frame))
				: h('span', { class: 'aside' }, Object.hasOwn(BLAMELESS, stall.cause) ? 'no code to blame' : 'line unknown'))),
		h('td', {}, duration(stall.seconds)));

	/** The text for a ticket: the culprit's totals, then the server's report of its worst stall. */
	function ticket(item, application) {
		return [
			`${application || 'The application'} stalls an event loop at ${item.frame}`,
			`Culprit ${item.id} (${item.cause}): ${count(item.count, 'stall')} and ${duration(item.totalSeconds).replace('\u00a0', ' ')} lost, from ${item.firstSeen} to ${item.lastSeen}`,
			'',
			item.report,
			'',
		].join('\n');
	}

	function show(report, expanded, copied) {
		const shown = (list, items) => (expanded.has(list) ? items : items.slice(0, SHORT_LISTS[list]));
		const more = (list, items) => items.length > SHORT_LISTS[list] && Dom.more(list, expanded.has(list), items.length);
		const open = report.stalls.filter((stall) => stall.open).sort((a, b) => b.seconds - a.seconds);
		const closed = report.stalls.filter((stall) => !stall.open);
		render('open', shown('open', open).map(openStall), open.length > SHORT_LISTS.open && h('p', {}, more('open', open)));
		render('culprits', report.culprits.length
			? [h('ol', {}, shown('culprits', report.culprits).map((item) => culprit(item, report, copied))), more('culprits', report.culprits)]
			: noCulprits(report));
		render('recent', closed.length > 0 && [
			h('div', { class: 'heading' }, h('h2', {}, 'Latest stalls')),
			h('table', {}, h('tbody', {}, shown('recent', closed).map(recentStall))),
			more('recent', closed)]);
	}

	return { show, ticket, meaning, blamesCode };
})();
