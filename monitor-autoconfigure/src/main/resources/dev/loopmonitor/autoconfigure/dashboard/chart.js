/** The stacked chart, with its controls and its legend. */
const Chart = (() => {
	const HEIGHT = 230;
	const SHORTEST_RANGE = 60;
	const LOWEST_TOP = 0.01;
	const dark = matchMedia('(prefers-color-scheme: dark)');
	const box = byId('plot');

	let plot;
	let look;
	let colours = [];
	let labels = [];
	let columns = [];
	let stalls = [];
	let range = [0, 1];
	/** A time inside the column that the pointer or the keyboard has picked. */
	let picked = null;

	const theme = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
	const choice = (name) => document.querySelector(`input[name=${name}]:checked`).value;
	const pickedIndex = () => (picked == null ? -1 : columns.findIndex(({ from, to }) => from < picked && picked <= to));

	/** A label that would run over the right edge is left out. */
	const timeLabel = (time) => ((range[1] - time) / (range[1] - range[0]) * box.clientWidth > 26 ? Format.clock(time) : '');

	function build(buckets) {
		plot?.destroy();
		colours = Series.colours(theme('--spans').split(/\s+/), buckets);
		const axis = { stroke: theme('--quiet'), font: `11px ${theme('--sans')}`, ticks: { show: false } };
		const paths = uPlot.paths.stepped({ align: -1 });
		plot = new uPlot({
			width: box.clientWidth,
			height: HEIGHT,
			padding: [14, 6, 0, 0],
			legend: { show: false },
			cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
			scales: { x: { range: () => range }, y: { range: (_, low, high) => [0, Math.max(LOWEST_TOP, high * 1.05)] } },
			axes: [
				{ ...axis, size: 28, space: 72, incrs: [5, 10, 15, 30, 60, 120, 300, 600], grid: { show: false }, values: (_, times) => times.map(timeLabel) },
				{ ...axis, size: 48, space: 36, grid: { stroke: theme('--line'), width: 1 },
					incrs: [0.001, 0.01, 0.1, 1, 10, 100, 1000].flatMap((step) => [step, 2 * step, 5 * step]),
					values: (_, shares) => shares.map(Format.percent) },
			],
			// Each band is filled down to zero, and then covered by those of shorter spans.
			series: [{}, ...[...colours].reverse().map((fill) => ({ fill, paths, width: 0, points: { show: false } }))],
			hooks: { draw: [markStalls] },
		}, Series.stacked([], buckets), box);
		plot.over.addEventListener('pointermove', (event) => pick(plot.posToVal(event.clientX - plot.over.getBoundingClientRect().left, 'x')));
		plot.over.addEventListener('pointerleave', () => pick(null));
	}

	/** A span enters the chart when it ends. These marks show when each stall ran, and those that still do. */
	function markStalls({ ctx, bbox, valToPos }) {
		ctx.save();
		for (const stall of stalls) {
			const start = Format.epoch(stall.start);
			const [left, right] = [start, start + stall.seconds].map((time) => valToPos(time, 'x', true));
			if (right >= bbox.left) {
				const x = Math.max(bbox.left, left);
				ctx.fillStyle = theme(stall.open ? '--bad' : '--text');
				ctx.fillRect(x, bbox.top - 9 * devicePixelRatio, Math.max(2 * devicePixelRatio, right - x), 4 * devicePixelRatio);
			}
		}
		ctx.restore();
	}

	function pick(time) {
		picked = time;
		showLegend();
	}

	function showLegend() {
		const column = columns[pickedIndex()];
		const shares = column?.shares ?? Series.average(columns, labels.length);
		const overflows = (column ? [column] : columns).some((each) => sum(each.shares) > 1.02);
		render('legend',
			h('ol', {},
				labels.map((label, bucket) => h('li', {},
					h('span', { class: 'swatch', '--colour': colours[bucket] }), label, h('b', {}, Format.percent(shares[bucket])))),
				h('li', { 'data-key': 'mark' }, h('span', { class: 'swatch mark' }), 'stall')),
			h('span', { class: 'aside' }, column ? `${Format.clock(column.from)} to ${Format.clock(column.to)}` : 'Average of the time shown',
				overflows && '. A span counts where it ends, so a column can pass 100%.'));
	}

	function step(event) {
		const index = pickedIndex();
		const last = columns.length - 1;
		const target = { ArrowLeft: index < 0 ? last : Math.max(0, index - 1), ArrowRight: index < 0 ? last : Math.min(last, index + 1),
			Home: 0, End: last, Escape: -1 }[event.key];
		if (target !== undefined) {
			event.preventDefault();
			pickColumn(columns[target]);
			byId('announcer').textContent = byId('legend').innerText;
		}
	}

	function pickColumn(column) {
		pick(column ? (column.from + column.to) / 2 : null);
		plot?.setCursor({ left: column ? plot.valToPos(picked, 'x') : -10, top: column ? 0 : -10 });
	}

	function show() {
		const { data, points } = Feed.state;
		if (!data) {
			return;
		}
		const { history, report } = data;
		const timed = report.groups.filter((group) => group.mode === 'spans').map((group) => group.name);
		const eventLoops = report.groups.filter((group) => group.mode === 'spans' && !Verdict.isScheduler(group)).map((group) => group.name);
		render('group', h('option', { value: '' }, 'All timed loops'), timed.map((name) => h('option', { value: name, 'data-key': name }, name)));
		byId('group').hidden = timed.length < 2 && timed.length === eventLoops.length;
		const group = byId('group').value;
		const now = Format.epoch(report.at);
		const all = Series.columns(points, history, { group, normalisation: choice('normalisation') });
		range = [now - Math.min(Number(choice('range')), Math.max(SHORTEST_RANGE, now - (all[0]?.from ?? now))), now];
		columns = all.filter((column) => column.to > range[0]);
		stalls = report.stalls.filter((stall) => (group ? stall.group === group : eventLoops.includes(stall.group)));
		labels = Series.labels(history.limits);

		box.hidden = byId('legend').hidden = !timed.length || !points.length;
		byId('no-plot').hidden = !box.hidden;
		byId('no-plot').textContent = timed.length ? `The first interval ends within ${Format.duration(history.intervalSeconds)}.`
			: `No loop has its spans timed, so there is nothing to draw.${report.groups.length ? ' Loops in probe mode show lag and stalls only.' : ''}`;
		if (!box.hidden) {
			if (look !== `${dark.matches} ${labels.length}`) {
				look = `${dark.matches} ${labels.length}`;
				build(labels.length);
			}
			plot.setData(Series.stacked(columns, labels.length));
			if (box.matches(':focus-visible')) {
				// uPlot applies its new scale in a microtask.
				queueMicrotask(() => pickColumn(columns[pickedIndex()]));
			}
			showLegend();
		}
	}

	byId('chart').addEventListener('change', show);
	dark.addEventListener('change', show);
	box.addEventListener('keydown', step);
	box.addEventListener('blur', () => pickColumn(null));
	new ResizeObserver(() => box.hidden || plot?.setSize({ width: box.clientWidth, height: HEIGHT })).observe(box);

	return { show };
})();
