/** Joins the feed to the panels, and handles the buttons. */
(() => {
	const expanded = new Set();
	let copied = null;
	let announced;

	function troubleText({ kind, status }) {
		switch (kind) {
		case 'refused':
			return ['The server refuses access', 'Reload the page to sign in again.'];
		case 'error':
			return ['The server is not answering with data', `It, or a proxy before it, sent status ${status}.`];
		default:
			return ['The server is not answering', 'It may be down or out of reach, or the loops that serve this page may be stuck.'];
		}
	}

	function footer({ report }, restarted) {
		const counts = (title, values) => {
			const entries = Object.entries(values).filter(([, number]) => number > 0);
			return entries.length > 0 && ` ${title}: ${entries.map(([what, number]) => `${what} ${number}`).join(', ')}.`;
		};
		return [
			`A span is one task or I/O callback on a loop. A stall holds a loop up for more than ${Format.limit(report.thresholdSeconds)}.`,
			report.overrideUntil && ` The threshold or the profile’s rate is changed until ${Format.clock(Format.epoch(report.overrideUntil))}.`,
			` Watching since ${new Date(report.since).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'long' })}.`,
			restarted && ' The server has restarted since this page opened, or another instance is answering.',
			counts('Dropped to stay within bounds', report.dropped),
			counts('Errors', report.errors),
		];
	}

	function show() {
		const { data, trouble, paused, receivedAt, restarted } = Feed.state;
		const [problem, remedy] = trouble ? troubleText(trouble) : [];
		const [status, tone] = paused ? ['Paused', 'unknown'] : trouble ? ['No data', 'bad'] : ['Live', 'good'];
		Object.assign(byId('status'), { textContent: status, className: tone });
		byId('pause').textContent = paused ? 'Resume' : 'Pause';
		document.body.classList.toggle('stale', trouble != null);
		render('outage', trouble && h('p', { class: 'notice' }, h('strong', {}, problem), remedy,
			data && ` Below is its last answer, from ${Format.clock(receivedAt)}.`, !paused && ' This page keeps trying.'));
		let headline;
		if (data) {
			byId('panels').hidden = false;
			byId('application').textContent = data.application;
			headline = Verdict.show(data.report, trouble || paused ? receivedAt : null);
			Profile.show(data.report, expanded);
			Flame.show();
			Stalls.show(data.report, expanded, copied);
			Loops.show(data.report, expanded);
			Chart.show();
			render('footer', footer(data, restarted));
		}
		// A hidden tab does not poll, so its title must not go on giving a verdict.
		document.title = [!document.hidden && !paused && (problem ?? headline), data?.application, 'Loop Monitor'].filter(Boolean).join(' · ');
		if (headline !== announced) {
			byId('announcer').textContent = announced = headline;
		}
	}

	/** The clipboard API exists only over HTTPS and on localhost, and a management port is often neither. */
	async function writeClipboard(text) {
		try {
			await navigator.clipboard.writeText(text);
			return true;
		} catch {
			const focused = document.activeElement;
			const area = document.body.appendChild(h('textarea', { class: 'unseen' }, text));
			area.focus({ preventScroll: true });
			area.select();
			const done = document.execCommand('copy');
			area.remove();
			focused.focus({ preventScroll: true });
			return done;
		}
	}

	async function copy(id) {
		const { report, application } = Feed.state.data;
		const done = await writeClipboard(Stalls.ticket(report.culprits.find((culprit) => culprit.id === id), application));
		const result = copied = { id, outcome: done ? 'Copied' : 'The browser refused to copy' };
		show();
		byId('announcer').textContent = result.outcome;
		setTimeout(() => {
			copied = copied === result ? null : copied;
			show();
		}, 3000);
	}

	function reveal(list, id) {
		if (list === 'hotspots') {
			// Only the verdict links to a hot spot, and it speaks of the recent ones.
			document.querySelector('input[name=period][value=recent]').checked = true;
			show();
		}
		if (!byId(id)) {
			expanded.add(list);
			show();
		}
		const details = byId(id);
		details.open = true;
		details.scrollIntoView({ block: 'nearest' });
		details.firstElementChild.focus({ preventScroll: true });
	}

	document.addEventListener('click', (event) => {
		const action = event.target.closest('[data-copy], [data-expand], [data-show]')?.dataset ?? {};
		if (action.copy) {
			copy(action.copy);
		} else if (action.show) {
			event.preventDefault();
			reveal(action.list, action.show);
		} else if (action.expand) {
			expanded[expanded.has(action.expand) ? 'delete' : 'add'](action.expand);
			show();
		}
	});
	document.addEventListener('visibilitychange', () => Feed.state.data && show());
	byId('period').addEventListener('change', show);
	byId('pause').addEventListener('click', Feed.togglePause);
	Feed.start(show);
})();
