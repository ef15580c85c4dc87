/** The flame graph of the recent profile. d3 lays it out, and each frame is an element, so that its name stays text. */
const Flame = (() => {
	const { duration, percent } = Format;
	/** A line of one name is time without a stack, such as waiting for a CPU, and would only crowd the stacks out. */
	const LINE = /^([^;]*;.+) (\d+(?:\.\d+)?)$/;
	const CAUSE = /^\[([a-z-]+)\]$/;
	/** A narrower frame could be neither read nor hit. Zooming in brings it back. */
	const LEAST_WIDTH = 0.004;
	const KINDS = [['computing', 'computing'], ['blocked', 'blocked'], ['loading', 'loading classes']];
	const box = byId('flame');

	let parsed;
	let root;
	let nodes = new Map();
	let hotMethods = new Set();
	// Frames are remembered by their path from the root, which outlives each new profile.
	let picked = null;

	/** Turns lines of "outer;inner;[cause] milliseconds" into a tree. Each frame knows its time by kind. */
	function parse(text) {
		const frame = (name, path) => ({ name, path, own: 0, kinds: new Map(), callees: new Map() });
		const all = frame('All stacks', '');
		for (const [, stack, millis] of text.split('\n').map((line) => LINE.exec(line)).filter(Boolean)) {
			const names = stack.split(';');
			const kind = Causes.kind(CAUSE.exec(names.at(-1))?.[1]);
			const frames = [all];
			for (const name of names) {
				const { callees, path } = frames.at(-1);
				frames.push(callees.set(name, callees.get(name) ?? frame(name, `${path};${name}`)).get(name));
			}
			frames.forEach(({ kinds }) => kinds.set(kind, (kinds.get(kind) ?? 0) + millis / 1000));
			frames.at(-1).own += millis / 1000;
		}
		// By name and not by time, so that frames keep their places as the numbers change.
		return d3.partition()(d3.hierarchy(all, ({ callees }) => callees.values()).sum(({ own }) => own)
			.sort((a, b) => a.data.name.localeCompare(b.data.name)));
	}

	const largest = (items, size) => items.reduce((best, next) => (size(next) > size(best) ? next : best));
	const mainKind = (node) => largest([...node.data.kinds], ([, seconds]) => seconds)[0];
	const method = (frame) => frame.split('(')[0];
	const top = () => nodes.get(View.get('zoom')) ?? root;

	/** The zoomed frame with its callers, which fill the width, and those of its callees that are wide enough. */
	const visible = () => [...top().ancestors().slice(1).reverse(),
		...top().descendants().filter((node) => node.value >= LEAST_WIDTH * top().value)];

	function cell(node) {
		const { x0, x1, depth } = top();
		const place = (x) => Math.max(0, Math.min(1, (x - x0) / (x1 - x0))) * 100;
		return h('div', {
			class: [mainKind(node), hotMethods.has(method(node.data.name)) && 'hot', node.depth < depth && 'caller',
				node.data.path === picked && 'picked'].filter(Boolean).join(' '),
			'data-key': node.data.path,
			'--left': `${place(node.x0)}%`,
			'--width': `${place(node.x1) - place(node.x0)}%`,
			'--row': node.depth,
		}, Format.method(node.data.name));
	}

	function detail() {
		const node = nodes.get(picked);
		return node ? [Dom.code(node.data.name), ' ', h('b', {}, duration(node.value)), ` · ${percent(node.value / root.value)} of all stacks`]
			: h('span', { class: 'aside' }, 'Callers are above, and width is loop time. Click a frame to zoom in, or use the arrow keys and Enter.');
	}

	function draw() {
		const shown = visible();
		box.style.setProperty('--rows', largest(shown, (node) => node.depth).depth + 1);
		render('flame', shown.map(cell));
		render('flame-detail', detail());
		byId('flame-reset').hidden = top() === root;
	}

	function pick(path) {
		if (path !== picked) {
			picked = path;
			draw();
		}
	}

	function zoom(path) {
		View.set('zoom', path);
		draw();
	}

	function step(event) {
		const shown = visible();
		const node = shown.find((each) => each.data.path === picked) ?? top();
		const row = shown.filter((each) => each.depth === node.depth);
		const callees = shown.filter((each) => each.parent === node);
		const target = {
			ArrowUp: node.parent ?? node,
			ArrowDown: callees.length ? largest(callees, (each) => each.value) : node,
			ArrowLeft: row[row.indexOf(node) - 1] ?? node,
			ArrowRight: row[row.indexOf(node) + 1] ?? node,
			Enter: node,
			Escape: root,
		}[event.key];
		if (target) {
			event.preventDefault();
			picked = target.data.path;
			zoom(event.key === 'Enter' || event.key === 'Escape' ? picked : View.get('zoom'));
			box.querySelector('.picked').scrollIntoView({ block: 'nearest' });
			byId('announcer').textContent = byId('flame-detail').innerText;
		}
	}

	function show() {
		const { data, stacks, stacksFailed } = Feed.state;
		if (!data.report.profile) {
			return;
		}
		if (!root || stacks !== parsed) {
			root = parse((parsed = stacks) ?? '');
			nodes = new Map(root.descendants().map((node) => [node.data.path, node]));
		}
		hotMethods = new Set(data.report.profile.hotspots.map((spot) => method(spot.frame)));
		const empty = !(root.value > 0);
		byId('flame-graph').hidden = empty;
		render('flame-period', Profile.period(data.report.profile));
		render('flame-note', stacksFailed ? h('p', { class: 'empty' }, 'The server did not send its stacks.', !empty && ' These are the last that it sent.')
			: empty && h('p', { class: 'empty' }, stacks == null ? 'Loading.' : 'No stack has been taken in this time.'));
		if (!empty) {
			draw();
		}
	}

	render('flame-legend', KINDS.map(([kind, label]) => h('li', {}, Dom.swatch(kind), `mostly ${label}`)), h('li', {}, h('b', {}, 'Bold'), ' is a hot spot'));
	box.addEventListener('keydown', step);
	box.addEventListener('pointermove', ({ target }) => target !== box && pick(target.dataset.key));
	box.addEventListener('pointerleave', () => box.matches(':focus') || pick(null));
	box.addEventListener('blur', () => pick(null));
	box.addEventListener('click', ({ target }) => target !== box && zoom(picked = target.dataset.key));
	byId('flame-reset').addEventListener('click', () => {
		zoom('');
		box.focus();
	});

	return { show };
})();
