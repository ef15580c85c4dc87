/** What is known of one stall, for the page and as text for a ticket. */
const Evidence = (() => {
	const { count, duration } = Format;
	const { tag, code } = Dom;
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
	/** Less than this in a breakdown is left over from rounding. */
	const LEAST_SECONDS = 0.0001;
	const CONNECTIONS = 'This loop accepts connections, so all new connections waited too.';
	const UNPROVEN = 'That request’s event ran the code, which may have worked for another request.';

	const parts = (stall) => BREAKDOWN.map(([label, kind, field]) => [label, kind, stall.breakdown?.[field]])
		.filter(([, , seconds]) => seconds >= LEAST_SECONDS).sort((a, b) => b[2] - a[2]);

	const breakdown = (stall) => parts(stall).length > 0 && [Dom.split(parts(stall)),
		h('ol', { class: 'key' }, parts(stall).map(([label, kind, seconds]) => h('li', {}, Dom.swatch(kind), label, ' ', h('b', {}, duration(seconds)))))];

	const delayed = ({ delayedRequests }) => (delayedRequests == null ? 'unknown' : count(delayedRequests, 'request'));

	/** The server has checked that the template is an http or https address, with no placeholder in its host. */
	const traceUrl = ({ traceId, spanId }) => traceId && Feed.state.data.traceUrl
		?.replaceAll('{traceId}', encodeURIComponent(traceId)).replaceAll('{spanId}', encodeURIComponent(spanId ?? ''));

	const trace = (stall) => stall.traceId && [
		traceUrl(stall) ? h('a', { class: 'trace', href: traceUrl(stall), target: '_blank', rel: 'noreferrer' }, code(stall.traceId)) : code(stall.traceId),
		stall.spanId && h('span', { class: 'aside' }, ' span ', code(stall.spanId))];

	/** The facts that differ between the stalls of one culprit. */
	const facts = (stall) => [
		['Triggered by', stall.triggeredBy && [code(stall.triggeredBy), ' ', h('span', { class: 'aside' }, UNPROVEN)]],
		['Trace', trace(stall)],
		['Calling', stall.operation && code(stall.operation)],
		['Lock owner', stall.lockOwner && [code(stall.lockOwner), stall.deadlock && [' ', tag('deadlock', 'bad')]]],
		['Time', breakdown(stall)],
		['Connections', stall.acceptsConnections && CONNECTIONS],
	];

	function stack(title, frames, blamed) {
		const style = (line) => (line === blamed ? 'blamed' : line.startsWith('...') && 'folded');
		return frames && h('div', { 'data-key': title }, h('h3', {}, title),
			h('pre', { class: 'stack', tabindex: 0 }, frames.map((line) => h('span', { class: style(line) }, line))));
	}

	const stacks = (stall) => [stack('Stack', stall.stack, stall.frame), stack('Lock owner’s stack', stall.lockOwnerStack)];

	/** Made here and not by the server, which may be stuck just when the report is wanted. */
	function text(stall) {
		const fields = [
			['Started', stall.start],
			['Breakdown', parts(stall).map(([label, , seconds]) => `${duration(seconds)} ${label}`).join(', ')],
			['Connections', stall.acceptsConnections && CONNECTIONS],
			['Route', stall.route],
			['Triggered by', stall.triggeredBy && `${stall.triggeredBy}. ${UNPROVEN}`],
			['Trace', stall.traceId && [stall.traceId, stall.spanId && `span ${stall.spanId}`, traceUrl(stall)].filter(Boolean).join(', ')],
			['Delayed', delayed(stall)],
			['Calling', stall.operation],
			['Lock owner', stall.lockOwner && `${stall.lockOwner}${stall.deadlock ? ' (DEADLOCK)' : ''}`],
			['Advice', stall.advice],
		];
		const lines = (title, frames) => (frames ? [`  ${title}:`, ...frames.map((line) => `    ${line.startsWith('...') ? '' : 'at '}${line}`)] : []);
		return [
			[stall.loop, stall.open ? 'has been' : 'was', `stalled for ${duration(stall.seconds)} (${stall.cause})`,
				stall.frame && `at ${stall.frame}`, stall.culprit && `[culprit ${stall.culprit}]`].filter(Boolean).join(' '),
			...fields.filter(([, value]) => value).map(([label, value]) => `  ${label}: ${value}`),
			...lines('Stack', stall.stack),
			...lines('Lock owner\'s stack', stall.lockOwnerStack),
		].join('\n');
	}

	return { facts, stacks, delayed, text };
})();
