/** Polls the server, and keeps the last good answer with the history that has built up. */
const Feed = (() => {
	const EVERY_MS = 2000;
	const AFTER_REFUSAL_MS = 15000;
	// A connection belongs to one loop. If that one is stuck, another connection can still get through.
	const ATTEMPTS_AT_MS = [0, 800, 1600];
	const WAITING_AFTER_MS = 1000;
	const SILENT_AFTER_MS = 3000;
	const GIVE_UP_AFTER_MS = 15000;
	// The stacks are larger than the rest, and change slowly.
	const STACKS_EVERY_MS = 6000;

	const state = { data: null, points: [], receivedAt: null, restarted: false, trouble: null, waiting: false, paused: false,
		stacks: null, stacksFailed: false };
	let listener;
	let timer;
	let polling = false;
	let requests = 0;
	let stacksDueAt = 0;

	// The page's own address may end in a slash, so this script's is used. Not all of it: fetch refuses one that holds a password.
	const beside = (name) => new URL(name, location.origin + new URL(import.meta.url).pathname);

	async function request(signal) {
		const url = beside('dashboard.json');
		url.searchParams.set('after', state.data?.history.cursor ?? '');
		// A browser holds back a request while an equal one is under way.
		url.searchParams.set('request', ++requests);
		const response = await fetch(url, { signal, cache: 'no-store', redirect: 'manual', headers: { Accept: 'application/json' } });
		if (response.type === 'opaqueredirect' || response.status === 401 || response.status === 403) {
			return { trouble: { kind: 'refused' } };
		}
		const data = response.ok ? await response.json().catch(() => null) : null;
		if (data?.report?.groups && data.history?.points) {
			return { data };
		}
		return { trouble: { kind: 'error', status: response.status } };
	}

	async function firstAnswer() {
		const abort = new AbortController();
		const timers = [];
		const answer = await new Promise((resolve) => {
			const silent = { trouble: { kind: 'silent' } };
			const attempt = () => request(abort.signal).then(resolve, () => resolve({ trouble: { kind: 'unreachable' } }));
			timers.push(...ATTEMPTS_AT_MS.map((delay) => setTimeout(attempt, delay)), setTimeout(wait, WAITING_AFTER_MS),
				setTimeout(() => publish(silent), SILENT_AFTER_MS), setTimeout(resolve, GIVE_UP_AFTER_MS, silent));
		});
		timers.forEach(clearTimeout);
		abort.abort();
		return answer;
	}

	/** Marks the data as old until the next answer. */
	function wait() {
		state.waiting = true;
		listener();
	}

	const withTimes = (period) => period && { ...period, from: Format.epoch(period.from), to: Format.epoch(period.to) };
	const readPoint = (point) => ({ ...point, to: Format.epoch(point.to), stalls: (point.stalls ?? []).map(withTimes), profile: withTimes(point.profile) });

	function publish({ data, trouble = null }) {
		if (data && !state.paused) {
			const { whole, points, capacity } = data.history;
			state.restarted ||= state.data != null && state.data.report.since !== data.report.since;
			state.points = (whole ? [] : state.points).concat(points.map(readPoint)).slice(-capacity);
			data.report.stalls = data.report.stalls.map((stall) => ({ ...stall, id: Format.stallId(stall) }));
			state.waiting = false;
			state.data = data;
			state.receivedAt = Date.now() / 1000;
		}
		state.trouble = trouble;
		listener();
	}

	async function pollStacks() {
		stacksDueAt = Infinity;
		const options = { signal: AbortSignal.timeout(GIVE_UP_AFTER_MS), cache: 'no-store', redirect: 'manual', headers: { Accept: 'text/plain' } };
		const stacks = await fetch(beside('profile'), options).then((response) => (response.ok ? response.text() : null)).catch(() => null);
		stacksDueAt = performance.now() + STACKS_EVERY_MS;
		if (!state.paused) {
			Object.assign(state, { stacks: stacks ?? state.stacks, stacksFailed: stacks == null });
			listener();
		}
	}

	async function poll() {
		clearTimeout(timer);
		if (polling || state.paused || (document.hidden && state.data)) {
			return;
		}
		polling = true;
		const answer = await firstAnswer();
		polling = false;
		timer = setTimeout(poll, answer.trouble?.kind === 'refused' ? AFTER_REFUSAL_MS : EVERY_MS);
		publish(answer);
		if (answer.data?.report.profile && performance.now() >= stacksDueAt) {
			pollStacks();
		}
	}

	function start(onChange) {
		listener = onChange;
		document.addEventListener('visibilitychange', () => {
			wait();
			poll();
		});
		poll();
	}

	function togglePause() {
		state.paused = !state.paused;
		wait();
		poll();
	}

	return { state, start, togglePause };
})();
