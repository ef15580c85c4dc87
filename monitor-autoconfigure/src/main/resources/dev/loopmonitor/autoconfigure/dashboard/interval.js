/** The stalls and hot spots of the column that the reader has chosen on the chart. */
const Interval = (() => {
	const { count, duration, clock, epoch, frame } = Format;
	const { tag } = Dom;

	const overlaps = (item, column) => item.from < column.to && item.to > column.from;
	const line = (item) => frame(item.frame, { withPackage: false });

	/** The history's sums of stalls, and a sum for each stall that is open or newer than the history. */
	function stalls(points, report) {
		const sums = points.flatMap((point) => point.stalls);
		const summed = new Set(sums.map(({ longest }) => Format.stallId(longest)));
		const newer = report.stalls
			.map((stall) => ({ ...stall, count: 1, longest: stall, from: epoch(stall.start), to: epoch(stall.start) + stall.seconds }))
			.filter((stall) => (stall.open || stall.to > points.at(-1)?.to) && !summed.has(stall.id));
		return [...sums, ...newer];
	}

	/** Joins the items that share a key, and puts the largest first. */
	function merge(items, keyOf, join) {
		const merged = new Map();
		items.forEach((item) => merged.set(keyOf(item), merged.has(keyOf(item)) ? join(merged.get(keyOf(item)), item) : item));
		return [...merged.values()].sort((a, b) => b.seconds - a.seconds);
	}

	const stallKey = ({ culprit, cause }) => `${culprit ?? ''} ${cause}`;
	const joinStalls = (a, b) => ({ ...(b.longest.seconds > a.longest.seconds ? b : a),
		count: a.count + b.count, seconds: a.seconds + b.seconds, open: a.open || b.open });

	const entry = (key, title, about, seconds) => h('li', { 'data-key': key },
		h('span', {}, title, h('span', { class: 'about' }, about)), h('span', { class: 'cost' }, duration(seconds)));

	function stallEntry(sum, report) {
		const longest = Stalls.link(sum.longest, `${duration(sum.longest.seconds)} at ${clock(epoch(sum.longest.start))}`, report);
		return entry(stallKey(sum), sum.frame ? Stalls.culpritLink(sum.culprit, line(sum), report) || line(sum) : Stalls.noLine(sum),
			[tag(sum.cause), sum.open && tag('now', 'bad'), h('span', {}, count(sum.count, 'stall'), sum.count > 1 ? ', the longest ' : ' of ', longest)],
			sum.seconds);
	}

	function stallList(column, sums, report) {
		const merged = merge(sums.filter((sum) => overlaps(sum, column)), stallKey, joinStalls);
		const { omittedStalls } = column.point;
		return h('div', { class: 'stalls' }, h('h3', {}, 'Stalls, at their whole length'),
			merged.length ? h('ol', {}, merged.map((sum) => stallEntry(sum, report))) : h('p', { class: 'empty' }, 'No stall.'),
			omittedStalls > 0 && h('p', { class: 'aside' }, `Not kept: ${count(omittedStalls, 'other stall')}, in all groups.`));
	}

	function hotSpotEntry(spot, report) {
		const title = Profile.periodOf(spot.id, report) ? Dom.link('hotspot', spot.id, line(spot)) : Stalls.culpritLink(spot.id, line(spot), report);
		return entry(spot.id, title || line(spot), tag(spot.cause), spot.seconds);
	}

	/** The profile's periods do not line up with the columns, so the heading gives their own times. */
	function hotSpotList(column, points, report) {
		const periods = points.map((point) => point.profile).filter((profile) => profile && overlaps(profile, column));
		const spots = merge(periods.flatMap((profile) => profile.hotspots), ({ id }) => id, (a, b) => ({ ...b, seconds: a.seconds + b.seconds }));
		return h('div', { class: 'hotspots' },
			h('h3', {}, 'Hot spots', spots.length > 0 && ` of all groups, estimated for ${clock(periods[0].from)} to ${clock(periods.at(-1).to)}`),
			spots.length ? h('ol', {}, spots.map((spot) => hotSpotEntry(spot, report)))
				: h('p', { class: 'empty' }, report.profile ? 'The samples show no line.' : 'The profile is off.'));
	}

	/** Takes all columns, the index of the chosen one or -1, and the sums of the chosen groups' stalls. */
	function show(columns, index, sums) {
		const { points, data: { report } } = Feed.state;
		const column = columns[index];
		const step = (label, target) => h('button', { type: 'button', 'data-key': label, 'data-at': Format.millis((target ?? column).to), 'aria-disabled': !target && 'true' }, label);
		render('interval', View.get('at') !== '' && [
			h('div', { class: 'heading' },
				h('h2', {}, column ? `${clock(column.from)} to ${clock(column.to)}` : 'The chosen interval is not in this instance’s history'),
				h('div', { class: 'controls' }, column && [step('Earlier', columns[index - 1]), step('Later', columns[index + 1])],
					h('button', { type: 'button', 'data-key': 'close', 'data-at': '' }, 'Close'))),
			column && h('div', { class: 'lists' }, stallList(column, sums, report), hotSpotList(column, points, report))]);
	}

	return { stalls, show };
})();
