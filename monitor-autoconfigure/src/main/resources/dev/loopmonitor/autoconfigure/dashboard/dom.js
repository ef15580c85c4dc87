/** Builds and updates the page. Text only ever becomes text nodes: nothing parses markup. */
const Dom = (() => {
	/** Makes an element. An attribute named --x sets that CSS variable. Null and false are left out. */
	function h(tag, attributes, ...children) {
		const element = document.createElement(tag);
		const present = (value) => value != null && value !== false;
		for (const [name, value] of Object.entries(attributes).filter(([, value]) => present(value))) {
			if (name.startsWith('--')) {
				element.style.setProperty(name, value);
			} else {
				element.setAttribute(name, value);
			}
		}
		element.append(...children.flat(Infinity).filter(present));
		return element;
	}

	/** Gives an element new content, but keeps focus, selected text and opened details where they are. */
	function render(id, ...children) {
		const focused = document.activeElement;
		patchChildren(document.getElementById(id), h('div', {}, children));
		if (focused !== document.activeElement && focused?.isConnected) {
			focused.focus({ preventScroll: true });
		}
	}

	const identity = (node) => `${node.nodeName} ${node.dataset?.key ?? ''}`;

	function patchChildren(parent, model) {
		const spare = new Map();
		for (const node of parent.childNodes) {
			spare.set(identity(node), spare.get(identity(node)) ?? []).get(identity(node)).push(node);
		}
		const nodes = [...model.childNodes].map((wanted) => {
			const node = spare.get(identity(wanted))?.shift();
			return node ? patch(node, wanted) : wanted;
		});
		[...spare.values()].flat().forEach((node) => node.remove());
		let next = parent.firstChild;
		for (const node of nodes) {
			if (node === next) {
				next = next.nextSibling;
			} else {
				parent.insertBefore(node, next);
			}
		}
	}

	function patch(node, model) {
		if (node.nodeType === Node.TEXT_NODE) {
			if (node.data !== model.data) {
				node.data = model.data;
			}
			return node;
		}
		// Whether details are open is the reader's choice, and the security policy forbids style attributes.
		const names = new Set([...node.getAttributeNames(), ...model.getAttributeNames()]);
		['open', 'style'].forEach((name) => names.delete(name));
		for (const name of names) {
			if (!model.hasAttribute(name)) {
				node.removeAttribute(name);
			} else if (node.getAttribute(name) !== model.getAttribute(name)) {
				node.setAttribute(name, model.getAttribute(name));
			}
		}
		[...model.style].forEach((name) => node.style.setProperty(name, model.style.getPropertyValue(name)));
		patchChildren(node, model);
		return node;
	}

	const bar = (share) => h('span', { class: 'bar' }, h('span', { '--share': `${Math.min(1, share) * 100}%` }));

	const tag = (text, tone = '') => h('span', { class: `tag ${tone}` }, text);
	const code = (text) => h('code', {}, text);
	const swatch = (kind) => h('span', { class: `swatch ${kind}` });

	/** One bar that is divided among parts, each of them a label, a kind of time and seconds. */
	function split(parts) {
		const whole = sum(parts.map(([, , seconds]) => seconds ?? 0));
		return h('div', { class: 'split', 'aria-hidden': 'true' }, parts.filter(([, , seconds]) => seconds > 0)
			.map(([label, kind, seconds]) => h('span', { class: kind, title: label, '--share': `${seconds / whole * 100}%` })));
	}

	/** A list of labels and values, without those that have no value. */
	const facts = (pairs) => h('dl', { class: 'facts' },
		pairs.filter(([, value]) => value).map(([label, value]) => [h('dt', { 'data-key': label }, label), h('dd', { 'data-key': label }, value)]));

	/** An entry of a list that opens, as the address says. */
	const entry = (kind, { id }, style, ...children) => h('details',
		{ id: `${kind}-${id}`, class: style, 'data-key': id, 'data-kind': kind, open: View.has(kind, id) }, children);

	const unlisted = (item) => item.unlisted && tag('as last seen');

	/** A link that opens an entry, even one that its list cuts off. */
	const link = (kind, id, content) => h('a', { href: `#${new URLSearchParams({ [kind]: id })}`, 'data-key': id, 'data-show': kind }, content);

	/** The button under a list that is cut short. */
	const more = (list, total) => h('button',
		{ type: 'button', class: 'more', 'data-key': list, 'data-expand': list, 'aria-expanded': String(View.has('all', list)) },
		View.has('all', list) ? 'Show fewer' : `Show all ${total}`);

	/** Cuts a list short, but for the entries in use, unless the reader has expanded it. Gives the button if it needs one. */
	const shorten = (kind, items, length) => ({
		shown: items.filter((item, index) => index < length || View.has('all', kind) || View.inUse(kind, item.id)),
		more: items.length > length && more(kind, items.length),
	});

	return { h, render, bar, tag, code, swatch, split, facts, entry, unlisted, link, more, shorten };
})();

const { h, render } = Dom;
const byId = (id) => document.getElementById(id);
