/** Joins the feed to the panels, and handles the buttons. */
(() => {
	let copied = null;
	let announced;
	let arrived = false;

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
		const problem = Status.show();
		let headline;
		if (data) {
			byId('panels').hidden = false;
			byId('application').textContent = data.application;
			headline = Verdict.show(data.report, trouble || paused ? receivedAt : null);
			Profile.show(data.report);
			Flame.show();
			Stalls.show(data.report, copied);
			Loops.show(data.report);
			Chart.show();
			Entries.show();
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

	async function copy(key) {
		const done = await writeClipboard(Stalls.ticket(key));
		const result = copied = { key, outcome: done ? 'Copied' : 'The browser refused to copy' };
		show();
		byId('announcer').textContent = result.outcome;
		setTimeout(() => {
			copied = copied === result ? null : copied;
			show();
		}, 3000);
	}

	/** An address can be followed only once there is data. */
	function update() {
		if (Feed.state.data && !arrived) {
			arrived = true;
			Entries.arrive();
		} else {
			show();
		}
	}

	document.addEventListener('click', (event) => {
		const action = event.target.closest('[data-copy], [data-expand], [data-show], [data-at]')?.dataset ?? {};
		if (action.copy) {
			copy(action.copy);
		} else if (action.show && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
			event.preventDefault();
			Entries.reveal(action.show, action.key);
		} else if (action.expand) {
			View.toggle('all', action.expand, !View.has('all', action.expand));
			show();
		} else if (action.at != null) {
			View.set('at', action.at);
			show();
			if (!action.at) {
				byId('plot').focus({ preventScroll: true });
			}
		}
	});
	document.addEventListener('change', ({ target }) => {
		View.set(target.name, target.value);
		show();
	});
	addEventListener('hashchange', () => {
		View.read();
		arrived = false;
		update();
	});
	byId('pause').addEventListener('click', Feed.togglePause);
	Entries.start(show);
	Feed.start(update);
})();
