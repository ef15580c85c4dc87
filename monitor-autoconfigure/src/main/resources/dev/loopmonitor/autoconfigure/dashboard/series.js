/** Turns the history into the columns of the chart. */
const Series = (() => {
	/**
	 * Returns one column for each interval, with each bucket's share of the chosen loops' time.
	 *
	 * The two normalisations differ when an interval ran late. True height spreads its seconds over all the time
	 * that it took. True area puts them in a column of the planned width, which is taller for it.
	 */
	function columns(points, history, { group, normalisation }) {
		return points.map((point, index) => {
			const groups = point.groups.filter((part) => (group ? part.name === group : !Verdict.isScheduler(part)));
			const loops = Math.max(1, sum(groups.map((part) => part.loops)));
			const width = normalisation === 'area' ? history.intervalSeconds : point.elapsedSeconds;
			const seconds = [...history.limits, null].map((_, bucket) => sum(groups.map((part) => part.seconds[bucket])));
			// Timers jitter. Only an interval that was really late leaves a gap before its column.
			const previous = points[index - 1]?.to ?? point.to - width;
			return {
				point,
				from: point.to - previous > 1.5 * width ? point.to - width : previous,
				to: point.to,
				seconds,
				loopSeconds: width * loops,
				shares: seconds.map((spent) => (width > 0 ? spent / width / loops : 0)),
			};
		});
	}

	/** Returns uPlot's data: the times, then the top edge of each bucket's band, longest spans first. */
	function stacked(columns, buckets) {
		const rows = [];
		for (const { from, to, shares } of columns) {
			if (rows.at(-1)?.[0] !== from) {
				rows.push([from, ...new Array(buckets).fill(0)]);
			}
			let top = 0;
			rows.push([to, ...shares.map((share) => (top += share)).reverse()]);
		}
		return Array.from({ length: buckets + 1 }, (_, series) => rows.map((row) => row[series]));
	}

	function average(columns, buckets) {
		const time = sum(columns.map((column) => column.loopSeconds));
		return Array.from({ length: buckets }, (_, bucket) => (time > 0 ? sum(columns.map((column) => column.seconds[bucket])) / time : null));
	}

	function labels(limits) {
		const texts = limits.map(Format.limit);
		const between = (low, high) => {
			const [number, unit] = low.split('\u00a0');
			return high.endsWith(`\u00a0${unit}`) ? `${number}–${high}` : `${low}–${high}`;
		};
		return [...texts.map((text, index) => (index ? between(texts[index - 1], text) : `< ${text}`)),
			texts.length ? `≥ ${texts.at(-1)}` : 'all spans'];
	}

	/** Spreads the theme's colours over any number of buckets. */
	function colours(ramp, buckets) {
		const channel = (stop, index) => parseInt(ramp[stop].slice(1 + 2 * index, 3 + 2 * index), 16);
		return Array.from({ length: buckets }, (_, bucket) => {
			const at = bucket * (ramp.length - 1) / Math.max(1, buckets - 1);
			const mix = (index) => channel(Math.floor(at), index) * (1 - at % 1) + channel(Math.ceil(at), index) * (at % 1);
			return `rgb(${[0, 1, 2].map(mix).map(Math.round).join(', ')})`;
		});
	}

	return { columns, stacked, average, labels, colours };
})();
