/** The lines under a verdict's headline: which code to look at, and what to do. */
const Advice = (() => {
	const { count, duration, percent, name, frame } = Format;

	const aside = (...children) => h('span', { class: 'aside' }, children);
	const longest = (stalls) => stalls.reduce((worst, next) => (next.seconds > worst.seconds ? next : worst));
	const link = (spot) => Dom.link('hotspots', `hotspot-${spot.id}`, frame(spot.frame));
	const blocking = (report) => report.profile?.hotspots.filter((spot) => Causes.blocks(spot.cause)) ?? [];

	const cost = (spot, { profile }) => aside(Causes.meaning(spot.cause), spot.routes?.length > 0 && [', in ', name(spot.routes.join(', '))],
		`: ${[duration(spot.seconds), Profile.margin(spot)].filter(Boolean).join(' ')} in ${Profile.period(profile)}.`,
		spot.muted && ' It is muted in the log.');

	/** On stalls that share a culprit, or a cause that blames code. */
	function onCulprit({ stalls, lost }, report, also) {
		const stall = longest(stalls);
		if (!stall.frame) {
			return [`${also ? 'Code caused other stalls. ' : ''}The cause is ${stall.cause}, but the line is unknown. ${stall.advice}`, ...onLoad(report)];
		}
		const listed = report.culprits.find((culprit) => culprit.id === stall.culprit);
		const verb = stall.cause === 'class-loading' ? 'Warm up' : 'Fix';
		return [
			[also ? `Code caused other stalls: ${verb.toLowerCase()} ` : `${verb} `,
				listed ? Dom.link('culprits', `culprit-${stall.culprit}`, frame(stall.frame)) : frame(stall.frame)],
			aside(Causes.meaning(stall.cause), stall.route && [', in ', name(stall.route)],
				`: ${duration(lost)} lost in ${count(stalls.length, 'stall')}.`, listed?.muted && ' It is muted in the log.'),
		];
	}

	function onBlocking(report) {
		const [spot] = blocking(report);
		if (!spot) {
			return [report.profile ? 'Calls block the loops without stalling them. The line is not known yet: it takes a few more samples.'
				: ['Calls block the loops without stalling them. To have the line named, turn on ', Dom.code('loopmonitor.profile.enabled'), '.']];
		}
		return [['Fix ', link(spot)], cost(spot, report), aside(spot.advice)];
	}

	/** One line, for a verdict that is about something else. */
	function alsoOnBlocking(report, share) {
		const [spot] = blocking(report);
		return aside(`A loop is also blocked for ${percent(share)} of its time. `, spot ? ['Fix ', link(spot)] : 'The line is not known yet.');
	}

	/** On what busy loops spend their time, if the profile knows. */
	function onLoad(report) {
		const spot = report.profile?.hotspots[0];
		return spot ? [['The loops’ largest hot spot is ', link(spot)], cost(spot, report)] : [];
	}

	return { aside, blocking, onCulprit, onBlocking, alsoOnBlocking, onLoad };
})();
