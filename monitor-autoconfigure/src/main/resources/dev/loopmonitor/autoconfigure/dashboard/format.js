const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Writes numbers, times and frames for people. What is unknown is a dash. */
const Format = (() => {
	const UNKNOWN = '–';
	const UNITS = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's'], [1e-3, 'ms'], [1e-6, 'µs'], [1e-9, 'ns']];
	const CLOCK = new Intl.DateTimeFormat('en-GB', { hour: '2-digit', minute: '2-digit', second: '2-digit' });
	const FRAME = /^(.*\.)?([^.]+\.[^.]+)\(([^()]*)\)$/;
	const METHOD = /^[^\s(]*\.([^\s.(]+\.[^\s.(]+(?:\(.*\))?)$/;

	const digits = (value, count) => Number(value.toPrecision(count));

	function duration(seconds) {
		if (seconds == null) {
			return UNKNOWN;
		}
		const unit = UNITS.find(([size]) => digits(seconds, 3) >= size);
		if (!unit) {
			return '0';
		}
		const value = seconds / unit[0];
		return `${value >= 10 ? Math.round(value) : digits(value, 2)}\u00a0${unit[1]}`;
	}

	/** A bucket's limit, which must not be rounded. */
	function limit(seconds) {
		const [size, name] = UNITS.slice(3).find(([size]) => seconds >= size) ?? UNITS.at(-1);
		return `${digits(seconds / size, 9)}\u00a0${name}`;
	}

	function percent(share) {
		if (share == null) {
			return UNKNOWN;
		}
		return share > 0 && share < 0.0005 ? '<0.1%' : `${Number((share * 100).toFixed(share < 0.1 ? 1 : 0))}%`;
	}

	/** A frame, with its method and line set off from its package, if that is wanted. It breaks between those parts. */
	function frame(text, { withPackage = true } = {}) {
		const [, prefix, method, place] = FRAME.exec(text) ?? [];
		return h('code', { class: 'frame', title: text },
			method ? [withPackage && [prefix, h('wbr', {})], h('b', {}, method, h('wbr', {}), `(${place})`)] : h('b', {}, text));
	}

	return {
		UNKNOWN,
		duration,
		limit,
		percent,
		frame,
		method: (text) => METHOD.exec(text)?.[1] ?? text,
		place: (text) => FRAME.exec(text)?.[3] ?? text,
		epoch: (instant) => Date.parse(instant) / 1000,
		millis: (epoch) => String(Math.round(epoch * 1000)),
		// Stalls are numbered anew after a restart, so the number alone could name another stall.
		stallId: ({ sequence, start }) => `${sequence}-${Date.parse(start)}`,
		clock: (epoch) => CLOCK.format(epoch * 1000),
		count: (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`,
		name: (text) => h('bdi', {}, text),
	};
})();
