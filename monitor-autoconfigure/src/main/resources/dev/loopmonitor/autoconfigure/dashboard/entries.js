/** Opens the entries that a link or the address names. */
const Entries = (() => {
	const NOUNS = { culprit: 'culprit', hotspot: 'hot spot', stall: 'stall', open: 'stall' };
	let redraw;
	/** What the address named, and the page did not have. */
	let missing = [];

	const find = (kind, id) => byId(`${kind}-${id}`);

	function goTo(details) {
		details.open = true;
		details.scrollIntoView({ block: details.offsetHeight > innerHeight / 2 ? 'start' : 'nearest' });
		details.firstElementChild.focus({ preventScroll: true });
	}

	function reveal(kind, id) {
		if (kind === 'hotspot') {
			View.set('period', Profile.periodOf(id, Feed.state.data.report));
		}
		View.toggle(kind, id, true);
		redraw();
		goTo(find(kind, id));
	}

	/** Shows what a new address names. A culprit and a hot spot share their id, so either stands in for the other. */
	function arrive() {
		const { report } = Feed.state.data;
		redraw();
		for (const [kind, id] of View.opened().filter((entry) => !find(...entry))) {
			const period = Profile.periodOf(id, report);
			const instead = period ? 'hotspot' : report.culprits.some((each) => each.id === id) && 'culprit';
			if (instead) {
				View.toggle(kind, id, false);
				View.toggle(instead, id, true);
				View.set('period', period ?? View.get('period'));
			}
		}
		redraw();
		document.querySelectorAll('details').forEach((details) => (details.open = View.has(details.dataset.kind, details.dataset.key)));
		missing = View.opened().filter((entry) => !find(...entry));
		show();
		const last = View.opened().findLast((entry) => find(...entry));
		if (last) {
			goTo(find(...last));
		} else if (View.get('at')) {
			byId('chart').scrollIntoView();
		}
	}

	function show() {
		missing = missing.filter((entry) => !find(...entry));
		render('missing', missing.length > 0 && h('p', { class: 'notice warn' },
			`This instance does not list the ${missing.map(([kind, id]) => `${NOUNS[kind]} ${id}`).join(', or the ')}.`,
			' The link may be for another instance, or from before a restart, or newer entries have taken its place.'));
	}

	function start(onChange) {
		redraw = onChange;
		// This event does not bubble.
		document.addEventListener('toggle', ({ target }) => View.toggle(target.dataset.kind, target.dataset.key, target.open), true);
	}

	return { start, show, reveal, arrive };
})();
