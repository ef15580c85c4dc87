/** Says whether the data is live: in the header, which stays in view, and in a notice that gives the likely cause. */
const Status = (() => {
	const { code } = Dom;
	const NOT_ANSWERING = 'The server is not answering';

	const ownLoopAdvice = () => ['To keep this page answering, set ', code('loopmonitor.management.own-loop=true'),
		' and a separate ', code('management.server.port'), '.'];

	function silence(data) {
		return data?.ownLoop ? ['This page has a loop of its own, so the likely cause is a pause of the whole process, or the network.']
			: ['New connections get no answer either. The likely cause is that the loop that accepts connections is stalled, or all loops are.',
				' The log then names the line, after “has been stalled for”. ', ownLoopAdvice()];
	}

	function explain({ kind, status }, data) {
		switch (kind) {
		case 'refused':
			return ['The server refuses access', 'Reload the page to sign in again.'];
		case 'error':
			return ['The server is not answering with data', `It, or a proxy before it, sent status ${status}.`];
		case 'unreachable':
			return [NOT_ANSWERING, 'The connection failed, so it may be down or out of reach.'];
		default:
			return [NOT_ANSWERING, silence(data)];
		}
	}

	/** Shows the status, and returns the problem in a few words if there is one. */
	function show() {
		const { data, trouble, paused, waiting, receivedAt } = Feed.state;
		const [problem, remedy] = trouble ? explain(trouble, data) : [];
		const [status, tone] = paused ? ['Paused', 'unknown'] : trouble ? ['No data', 'bad'] : waiting ? ['Waiting', 'warn'] : ['Live', 'good'];
		render('status', status, data && tone !== 'good' && ` since ${Format.clock(receivedAt)}`);
		document.querySelector('header').className = tone;
		byId('pause').textContent = paused ? 'Resume' : 'Pause';
		document.body.classList.toggle('stale', trouble != null);
		render('outage', trouble && h('p', { class: 'notice' }, h('strong', {}, problem), remedy,
			data && ` Below is the server’s last answer, from ${Format.clock(receivedAt)}.`, !paused && ' This page keeps trying.'));
		return problem;
	}

	return { show, ownLoopAdvice };
})();
