/** The lines under a verdict's headline: which code to look at, and what to do. */
const Advice = (() => {
	const { count, duration, percent, name, frame } = Format;
	/** Stalls that ended longer ago than this are no part of a loop's blocked share. */
	const PAST_SECONDS = 10;

	const aside = (...children) => h('span', { class: 'aside' }, children);
	const longest = (stalls) => stalls.reduce((worst, next) => (next.seconds > worst.seconds ? next : worst));
	const link = (spot) => Dom.link('hotspot', spot.id, frame(spot.frame));
	const blocking = (report) => report.profile?.hotspots.filter((spot) => Causes.blocks(spot.cause)) ?? [];

	/** The largest hot spot that can be what blocks the loops now. Time in stalls that are past does not count. */
	function blockingNow(report) {
		const weight = (spot) => {
			const past = report.culprits.find(({ id, lastSeen }) => id === spot.id && Format.epoch(report.at) - Format.epoch(lastSeen) > PAST_SECONDS);
			const total = report.totalProfile?.hotspots.find(({ id }) => id === spot.id) ?? spot;
			return past ? spot.seconds * (1 - past.totalSeconds / total.seconds) - spot.marginSeconds : spot.seconds;
		};
		return blocking(report).filter((spot) => weight(spot) > 0).sort((a, b) => weight(b) - weight(a))[0];
	}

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
				listed ? Dom.link('culprit', stall.culprit, frame(stall.frame)) : frame(stall.frame)],
			aside(Causes.meaning(stall.cause), stall.route && [', in ', name(stall.route)],
				`: ${duration(lost)} lost in ${count(stalls.length, 'stall')}.`, listed?.muted && ' It is muted in the log.'),
		];
	}

	function onBlocking(report, spot = blockingNow(report)) {
		if (!spot) {
			return [report.profile ? 'Calls block the loops without stalling them. The line is not known yet: it takes a few more samples.'
				: ['Calls block the loops without stalling them. To have the line named, turn on ', Dom.code('loopmonitor.profile.enabled'), '.']];
		}
		return [['Fix ', link(spot)], cost(spot, report), aside(spot.advice)];
	}

	/** One line, for a verdict that is about something else. */
	function alsoOnBlocking(report, share) {
		const spot = blockingNow(report);
		return aside(`A loop is also blocked for ${percent(share)} of its time. `, spot ? ['Fix ', link(spot)] : 'The line is not known yet.');
	}

	/** On what busy loops spend their time, if the profile knows. */
	function onLoad(report) {
		const spot = report.profile?.hotspots[0];
		return spot ? [['The loops’ largest hot spot is ', link(spot)], cost(spot, report)] : [];
	}

	return { aside, blocking, onCulprit, onBlocking, alsoOnBlocking, onLoad };
})();
