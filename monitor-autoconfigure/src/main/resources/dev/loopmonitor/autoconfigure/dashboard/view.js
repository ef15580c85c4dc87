// The scripts in this folder are served as one module, joined in the order that Asset.java gives.

/** What the reader has chosen and opened. It lives in the address, so a reload or a link gives the same view. */
const View = (() => {
	/** The kinds of entry that open. An entry is `kind=id` in the address, and has the id `kind-id` in the page. */
	const KINDS = ['culprit', 'hotspot', 'stall', 'open'];
	const lastShown = new Map();
	let fields;

	function read() {
		fields = new URLSearchParams(location.hash.slice(1));
	}

	function write() {
		const hash = String(fields);
		// Browsers limit how often the address may be set, and a held key would reach the limit.
		if (hash !== location.hash.slice(1)) {
			history.replaceState(null, '', location.pathname + location.search + (hash && `#${hash}`));
		}
	}

	const get = (name) => fields.get(name) ?? '';
	const has = (name, value) => fields.getAll(name).includes(value);

	function set(name, value) {
		if (value) {
			fields.set(name, value);
		} else {
			fields.delete(name);
		}
		write();
	}

	/** Adds or removes one of a field's several values. */
	function toggle(name, value, on) {
		if (on !== has(name, value)) {
			const others = [...fields].filter(([eachName, each]) => eachName !== name || each !== value);
			fields = new URLSearchParams(on ? [...others, [name, value]] : others);
			write();
		}
	}

	/** Checks the radio button that the address names, or else the default, and returns its value. */
	function choice(name) {
		const buttons = [...document.getElementsByName(name)];
		const button = buttons.find(({ value }) => value === get(name)) ?? buttons.find((each) => each.defaultChecked);
		button.checked = true;
		return button.value;
	}

	/** The entries that are open, each as its kind and id, in the order of their opening. */
	const opened = () => [...fields].filter(([name]) => KINDS.includes(name));

	/** Whether the reader has an entry open or is in it. It must then stay on the page. */
	const inUse = (kind, id) => has(kind, id) || Boolean(document.getElementById(`${kind}-${id}`)?.contains(document.activeElement));

	/** Adds to a list the entries in use that the server no longer sends, as they were last seen. */
	function keep(kind, items, list = kind) {
		const gone = (lastShown.get(list) ?? []).filter(({ id }) => inUse(kind, id) && !items.some((item) => item.id === id));
		return lastShown.set(list, [...items, ...gone.map((item) => ({ ...item, open: false, unlisted: true }))]).get(list);
	}

	read();
	return { read, get, has, set, toggle, choice, opened, inUse, keep };
})();
