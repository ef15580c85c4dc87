/** Where the loops' time goes, and the lines and routes that take it. */
const Profile = (() => {
	const { count, duration, percent, name, frame } = Format;
	const { tag, code } = Dom;
	const SHORT_LIST = 3;
	/** Less than this share of the loops' time is rounding, and gets no part of its own. */
	const LEAST_OTHER_SHARE = 0.005;

	const length = (profile) => Format.epoch(profile.to) - Format.epoch(profile.from);
	const period = (profile) => `the last ${duration(length(profile))}`;
	const share = (seconds, whole) => (whole > 0 ? seconds / whole : 0);
	const rate = (seconds, profile) => `${duration(share(seconds, length(profile)))} a second`;
	const margin = (spot) => spot.marginSeconds != null && `±\u00a0${duration(spot.marginSeconds)}`;

	function time(profile) {
		const busy = [
			['Computing', 'computing', profile.computingSeconds],
			['Blocked', 'blocked', profile.blockedSeconds],
			['Garbage collection', 'gc', profile.gcSeconds],
			['Waiting for a CPU', 'starved', profile.starvedSeconds],
		];
		const other = profile.busySeconds - sum(busy.map(([, , seconds]) => seconds ?? 0));
		const parts = [
			...busy,
			...(share(other, profile.loopSeconds) >= LEAST_OTHER_SHARE ? [['Busy, cause unknown', 'other', other]] : []),
			['Idle', 'idle', Math.max(0, profile.loopSeconds - profile.busySeconds)],
		];
		return [
			Dom.split(parts),
			h('dl', { class: 'parts' }, parts.map(([label, kind, seconds]) => h('div', { 'data-key': kind },
				h('dt', {}, Dom.swatch(kind), label),
				h('dd', {}, seconds == null ? h('span', { class: 'aside' }, 'cannot tell on this platform')
					: [h('b', {}, percent(share(seconds, profile.loopSeconds))), ' ', seconds > 0 && h('span', { class: 'aside' }, duration(seconds))])))),
		];
	}

	function hotSpot(spot, profile, report) {
		const culprit = report.culprits.find((each) => each.id === spot.id);
		const routes = spot.routes ?? [];
		return h('li', { 'data-key': spot.id }, Dom.entry('hotspot', spot, `hotspot ${Causes.kind(spot.cause)}`,
			h('summary', {},
				h('span', {}, frame(spot.frame, { withPackage: false }),
					h('span', { class: 'about' }, tag(spot.cause), !spot.application && tag('library'), spot.muted && tag('muted'), Dom.unlisted(spot),
						routes.length > 0 && h('span', {}, name(routes[0]), routes.length > 1 && ` and ${routes.length - 1} more`),
						spot.operation && name(Format.method(spot.operation)), h('span', {}, rate(spot.seconds, profile)))),
				h('span', { class: 'cost' }, duration(spot.seconds), ' ', h('span', { class: 'aside' }, margin(spot)),
					Dom.bar(share(spot.seconds, profile.busySeconds)))),
			h('div', { class: 'evidence' }, Dom.facts([
				['Line', frame(spot.frame)],
				['Cause', `${Causes.meaning(spot.cause)}.`],
				['Advice', spot.advice],
				['Routes', routes.length > 0 && routes.map((route) => h('div', {}, code(route)))],
				['Calling', spot.operation && code(spot.operation)],
				['Time', `${percent(share(spot.seconds, profile.busySeconds))} of the busy time, estimated from ${count(spot.samples, 'sample')}`],
				['Stalls', culprit && Dom.link('culprit', spot.id, `${count(culprit.count, 'stall')} since the start`)],
				['Id', code(spot.id)],
			]))));
	}

	const unattributed = (profile) => h('div', { class: 'unattributed other', 'data-key': 'unattributed' },
		h('span', {}, 'Unattributed', h('span', { class: 'about' }, 'Collections, waiting for a CPU, and what the samples tie to no line')),
		h('span', { class: 'cost' }, duration(profile.unattributedSeconds), Dom.bar(share(profile.unattributedSeconds, profile.busySeconds))));

	function hotSpots(profile, report) {
		const { shown, more } = Dom.shorten('hotspot', View.keep('hotspot', profile.hotspots, `hotspot ${View.choice('period')}`), SHORT_LIST);
		return [
			shown.length ? h('ol', {}, shown.map((spot) => hotSpot(spot, profile, report)))
				: h('p', { class: 'empty' }, 'No line stands out. Stacks are taken from loops that are blocked, very busy or in long spans.'),
			profile.unattributedSeconds > 0 && unattributed(profile),
			more,
		];
	}

	function routes(profile) {
		const { shown, more } = Dom.shorten('route', profile.routes, 2 * SHORT_LIST);
		const row = ({ route, seconds, blockedSeconds }) => h('tr', { 'data-key': route },
			h('th', { scope: 'row', class: 'words' }, name(route), Dom.bar(share(seconds, profile.busySeconds))),
			h('td', {}, duration(seconds)),
			h('td', { class: blockedSeconds > 0 && 'warn' }, duration(blockedSeconds)));
		const heading = (text, style) => h('th', { scope: 'col', class: style }, text);
		return shown.length
			? [h('table', {}, h('thead', {}, h('tr', {}, heading('Route', 'words'), heading('Time', 'number'), heading('Blocked', 'number'))),
				h('tbody', {}, shown.map(row))), more]
			: h('p', { class: 'empty' }, 'No sample has shown a route.');
	}

	/** Names the first period that lists a hot spot, if any does. */
	const periodOf = (id, report) => [['recent', report.profile], ['total', report.totalProfile]]
		.find(([, profile]) => profile?.hotspots.some((spot) => spot.id === id))?.[0];

	/** Says why there is no profile to show, if there is none. */
	function absence(profile) {
		if (!profile) {
			return ['The profile is off, so lines that stay below the stall threshold are not named. See ', code('loopmonitor.profile.enabled'), '.'];
		}
		return !(profile.loopSeconds > 0) && 'No loop has had its spans timed yet.';
	}

	function show(report) {
		const sinceStart = View.choice('period') === 'total';
		const profile = sinceStart ? report.totalProfile : report.profile;
		const absent = absence(profile);
		byId('period').hidden = !report.profile;
		byId('profile').hidden = Boolean(absent);
		render('time-period', !absent && `${sinceStart ? 'since the start' : period(profile)}, all timed loops together`);
		render('time', absent ? h('p', { class: 'empty' }, absent) : time(profile));
		if (!absent) {
			render('hotspots', hotSpots(profile, report));
			render('routes', routes(profile));
		}
	}

	return { show, periodOf, length, period, rate, margin };
})();
