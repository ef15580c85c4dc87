/** The watched loops, Reactor's schedulers and pools, and the loops that are not watched. */
const Loops = (() => {
	const { count, duration, percent, name } = Format;
	const SHORT_LIST = 8;
	const NAMES = new Intl.Collator('en', { numeric: true });

	const heading = (text, title, style) => h('th', { scope: 'col', title, class: style }, text);

	function row(loop, group, stalled, threshold) {
		const saturated = !Verdict.isScheduler(group) && loop.busyRatio >= Verdict.SATURATED;
		return h('tr', { 'data-key': loop.name },
			h('th', { scope: 'row', class: 'words' }, name(loop.name), stalled && [' ', Dom.tag('stalled', 'bad')]),
			h('td', { class: saturated && 'bad' }, loop.busyRatio == null ? Format.UNKNOWN
				: h('span', { class: 'busy' }, Dom.bar(loop.busyRatio), percent(loop.busyRatio))),
			h('td', { class: loop.blockedRatio >= Verdict.BLOCKED && 'warn', title: loop.blockedRatio == null && 'Cannot tell' }, percent(loop.blockedRatio)),
			h('td', { class: loop.lagSeconds > threshold && 'warn' }, duration(loop.lagSeconds)),
			h('td', { class: 'wide' }, loop.pendingTasks?.toLocaleString('en') ?? Format.UNKNOWN));
	}

	function table(group, report) {
		const list = `loops ${group.name}`;
		const open = new Set(report.stalls.filter((stall) => stall.open && stall.group === group.name).map((stall) => stall.loop));
		const threshold = Verdict.lagLimit(group, report);
		const lag = (loop) => (loop.lagSeconds > threshold ? loop.lagSeconds : 0);
		const blocked = (loop) => (loop.blockedRatio >= Verdict.BLOCKED ? loop.blockedRatio : 0);
		const worstFirst = (a, b) => open.has(b.name) - open.has(a.name) || lag(b) - lag(a) || blocked(b) - blocked(a) || b.busyRatio - a.busyRatio;
		const long = group.loops.length > SHORT_LIST;
		const cut = long && !View.has('all', list);
		const byName = [...group.loops].sort((a, b) => NAMES.compare(a.name, b.name));
		const loops = cut ? byName.sort(worstFirst).slice(0, SHORT_LIST) : byName;
		const scheduler = Verdict.isScheduler(group);
		const about = [cut ? `the worst ${SHORT_LIST} of ${group.loops.length}` : count(group.loops.length, scheduler ? 'thread' : 'loop'), group.transport,
			scheduler && `may compute for ${Format.limit(threshold)}`, group.mode === 'probe' && 'probe mode: lag and stalls only'];
		return [
			h('table', { 'data-key': group.name },
				h('caption', {}, name(group.name), ' ', h('span', { class: 'aside' }, about.filter(Boolean).map((text) => ` · ${text}`))),
				h('thead', {}, h('tr', {},
					heading(scheduler ? 'Thread' : 'Loop', null, 'words'),
					heading('Busy', 'The share of the last five seconds spent in spans', 'share'),
					heading('Blocked', 'The share of the last five seconds spent in calls that block', 'number'),
					heading('Lag', 'The longest wait for the loop in the last 15 seconds', 'number'),
					heading('Queued', 'Tasks that wait for the loop', 'number wide'))),
				h('tbody', {}, loops.map((loop) => row(loop, group, open.has(loop.name), threshold)))),
			long && Dom.more(list, group.loops.length),
		];
	}

	const unwatched = (loops) => h('li', { 'data-key': loops.name },
		h('b', {}, name(loops.name)), ' ', h('span', { class: 'aside', title: loops.threads.join('\n') }, count(loops.count, 'thread')),
		h('p', {}, loops.reason), h('p', { class: 'aside' }, loops.advice));

	const poolRow = (pool) => h('tr', { 'data-key': pool.name },
		h('th', { scope: 'row', class: 'words' }, name(pool.name), pool.full && [' ', Dom.tag('full', 'warn')]),
		h('td', {}, `${pool.threadsInUse} of ${pool.maxThreads}`),
		h('td', {}, pool.waitingTasks?.toLocaleString('en') ?? Format.UNKNOWN),
		h('td', {}, duration(pool.longestWaitSeconds)));

	const pools = (all) => h('table', { 'data-key': ' pools' },
		h('caption', {}, 'Pools ', h('span', { class: 'aside' }, '· for blocking work')),
		h('thead', {}, h('tr', {}, heading('Pool', null, 'words'), heading('In use', 'Threads in use, and the limit'),
			heading('Queued', 'Tasks that wait for a thread'), heading('Wait', 'The longest wait for a thread'))),
		h('tbody', {}, all.map(poolRow)));

	function show(report) {
		const tables = (wanted) => report.groups.filter((group) => group.loops.length && Verdict.isScheduler(group) === wanted).map((group) => table(group, report));
		const loops = tables(false);
		const schedulers = [...tables(true), ...(report.pools?.length ? [pools(report.pools)] : [])];
		render('loops', loops.length ? loops : h('p', { class: 'empty' }, 'None yet.'));
		render('schedulers', schedulers.length > 0 && [h('div', { class: 'heading' }, h('h2', {}, 'Schedulers')), schedulers]);
		render('unwatched', report.unwatched.length > 0 && [
			h('div', { class: 'heading' }, h('h2', {}, 'Unwatched loops'), h('span', { class: 'aside' }, 'their stalls do not show here')),
			h('ol', {}, report.unwatched.map(unwatched))]);
	}

	return { show };
})();
