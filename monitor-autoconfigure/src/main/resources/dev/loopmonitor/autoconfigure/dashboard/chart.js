/** The stacked chart, with its controls and its legend. */
const Chart = (() => {
	const HEIGHT = 230;
	const SHORTEST_RANGE = 60;
	const LOWEST_TOP = 0.01;
	/** A pointer this many pixels from a mark is on it. A finger is less exact. */
	const MOUSE_REACH = 6;
	const FINGER_REACH = 14;
	/** A finger cannot aim at a column that is narrower than this. */
	const NARROW = 6;
	const dark = matchMedia('(prefers-color-scheme: dark)');
	const box = byId('plot');

	let plot;
	let look;
	let colours = [];
	let labels = [];
	/** The columns of the whole history, and those that are in range. */
	let all = [];
	let columns = [];
	let stalls = [];
	let range = [0, 1];
	/** A time inside the column that the pointer or the keyboard has picked. */
	let picked = null;
	/** The last event of a pointer that is over the chart, which moves on beneath it. */
	let pointer = null;
	/** Not every browser tells a click what made it. */
	let pressedWith;

	const theme = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
	const holds = (time) => ({ from, to }) => time != null && from < time && time <= to;
	const pickedIndex = () => columns.findIndex(holds(picked));
	const chosenIndex = () => all.findIndex(holds(Number(View.get('at')) / 1000));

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
			padding: [18, 6, 0, 0],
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
			hooks: { draw: [markStalls, markChosen] },
		}, Series.stacked([], buckets), box);
	}

	/** A span enters the chart when it ends. These marks show when each stall ran, and those that still do. */
	function markStalls({ ctx, bbox, valToPos }) {
		ctx.save();
		for (const stall of stalls) {
			const [left, right] = [stall.from, stall.to].map((time) => valToPos(time, 'x', true));
			if (right >= bbox.left) {
				const x = Math.max(bbox.left, left);
				ctx.fillStyle = theme(stall.open ? '--bad' : '--text');
				ctx.fillRect(x, bbox.top - 12 * devicePixelRatio, Math.max(3 * devicePixelRatio, right - x), 6 * devicePixelRatio);
			}
		}
		ctx.restore();
	}

	function markChosen({ ctx, bbox, valToPos }) {
		const column = all[chosenIndex()];
		if (columns.includes(column)) {
			const [left, right] = [Math.max(range[0], column.from), column.to].map((time) => valToPos(time, 'x', true));
			ctx.save();
			Object.assign(ctx, { strokeStyle: theme('--text'), lineWidth: devicePixelRatio });
			ctx.strokeRect(left - devicePixelRatio, bbox.top, right - left + 2 * devicePixelRatio, bbox.height);
			ctx.restore();
		}
	}

	/** Returns the time that a pointer means, and the stall if it is on a mark. */
	function aim({ clientX, clientY }, finger) {
		const area = plot.over.getBoundingClientRect();
		const secondsPerPixel = (range[1] - range[0]) / area.width;
		const time = range[0] + (clientX - area.left) * secondsPerPixel;
		const reach = (finger ? FINGER_REACH : MOUSE_REACH) * secondsPerPixel;
		const distance = ({ from, to }) => Math.max(0, from - time, time - to);
		const near = (items) => items.filter((item) => distance(item) <= reach);
		const [stall] = clientY < area.top ? near(stalls).sort((a, b) => distance(a) - distance(b)) : [];
		if (stall) {
			// The spike is where the stall ended.
			return { stall, time: distance(stall) > 0 ? stall.to : time };
		}
		const narrow = finger ? near(columns).filter(({ from, to }) => to - from < NARROW * secondsPerPixel) : [];
		return { time: narrow.sort((a, b) => sum(b.shares) - sum(a.shares) || distance(a) - distance(b))[0]?.to ?? time };
	}

	function choose(column) {
		View.set('at', column && Format.millis(column.to));
		show();
		byId('announcer').textContent = byId('interval').innerText;
	}

	function click(event) {
		const { time, stall } = aim(event, pressedWith === 'touch');
		const column = columns.find(holds(time));
		if (column) {
			choose(column);
			byId('interval').scrollIntoView({ block: 'nearest' });
		} else if (stall?.id) {
			// Its interval has not ended yet.
			Entries.reveal(stall.open ? 'open' : 'stall', stall.id);
		}
	}

	function hover(event) {
		pointer = event?.pointerType === 'touch' ? null : event;
		pick(pointer && aim(pointer).time);
	}

	function pick(time) {
		picked = time;
		showLegend();
	}

	function showLegend() {
		const column = columns[pickedIndex()] ?? all[chosenIndex()];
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
		const index = picked == null ? columns.indexOf(all[chosenIndex()]) : pickedIndex();
		const last = columns.length - 1;
		const target = { ArrowLeft: index < 0 ? last : Math.max(0, index - 1), ArrowRight: index < 0 ? last : Math.min(last, index + 1),
			Home: 0, End: last, Enter: index < 0 ? last : index, Escape: -1 }[event.key];
		if (target !== undefined) {
			event.preventDefault();
			pointer = null;
			pickColumn(columns[target]);
			byId('announcer').textContent = byId('legend').innerText;
			if (event.key === 'Enter' || event.key === 'Escape') {
				choose(columns[target]);
			}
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
		const group = byId('group').value = timed.includes(View.get('group')) ? View.get('group') : '';
		const now = Format.epoch(report.at);
		all = Series.columns(points, history, { group, normalisation: View.choice('normalisation') });
		range = [now - Math.min(Number(View.choice('range')), Math.max(SHORTEST_RANGE, now - (all[0]?.from ?? now))), now];
		columns = all.filter((column) => column.to > range[0]);
		stalls = Interval.stalls(points, report).filter((stall) => (group ? stall.group === group : eventLoops.includes(stall.group)));
		labels = Series.labels(history.limits);

		box.hidden = byId('legend').hidden = byId('normalisations').hidden = !timed.length || !points.length;
		byId('no-plot').hidden = !box.hidden;
		byId('no-plot').textContent = timed.length ? `The first interval ends within ${Format.duration(history.intervalSeconds)}.`
			: `No loop has its spans timed, so there is nothing to draw.${report.groups.length ? ' Loops in probe mode show lag and stalls only.' : ''}`;
		if (!box.hidden) {
			if (look !== `${dark.matches} ${labels.length}`) {
				look = `${dark.matches} ${labels.length}`;
				build(labels.length);
			}
			plot.setData(Series.stacked(columns, labels.length));
			if (pointer) {
				picked = aim(pointer).time;
			} else if (box.matches(':focus-visible')) {
				// uPlot applies its new scale in a microtask.
				queueMicrotask(() => pickColumn(columns[pickedIndex()]));
			}
			showLegend();
		}
		Interval.show(all, chosenIndex(), stalls);
	}

	dark.addEventListener('change', show);
	box.addEventListener('keydown', step);
	box.addEventListener('pointermove', hover);
	box.addEventListener('pointerleave', () => hover(null));
	box.addEventListener('pointerdown', (event) => (pressedWith = event.pointerType));
	box.addEventListener('click', click);
	box.addEventListener('blur', () => pointer || pickColumn(null));
	new ResizeObserver(() => box.hidden || plot?.setSize({ width: box.clientWidth, height: HEIGHT })).observe(box);

	return { show };
})();
