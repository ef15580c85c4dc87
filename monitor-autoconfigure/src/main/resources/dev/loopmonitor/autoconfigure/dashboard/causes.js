/** What each cause of a stall or a hot spot means. */
const Causes = (() => {
	const BLAMING = {
		cpu: 'It computes on the loop',
		waiting: 'It sleeps or waits on the loop',
		lock: 'It waits for a lock on the loop',
		io: 'It does blocking I/O on the loop',
		flood: 'It floods the loop with tasks',
		'class-loading': 'It loads classes on the loop',
	};
	const BLAMELESS = {
		gc: 'Garbage collection stopped the JVM',
		paused: 'The whole process stood still',
		starved: 'The loop was given no CPU',
	};
	const KINDS = { cpu: 'computing', 'class-loading': 'loading', waiting: 'blocked', lock: 'blocked', io: 'blocked', gc: 'gc', starved: 'starved' };

	/** The kind of time that a cause takes, which is also the class that gives its colour. */
	const kind = (cause) => (Object.hasOwn(KINDS, cause) ? KINDS[cause] : 'other');

	return {
		kind,
		blocks: (cause) => kind(cause) === 'blocked',
		blamesCode: (cause) => Object.hasOwn(BLAMING, cause),
		meaning: (cause) => BLAMING[cause] ?? BLAMELESS[cause] ?? 'The cause is unknown',
		throttled: (stall) => stall.breakdown?.throttledSeconds > 0,
	};
})();
