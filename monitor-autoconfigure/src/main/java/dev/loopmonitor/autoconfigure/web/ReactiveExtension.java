package dev.loopmonitor.autoconfigure.web;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.lang.Nullable;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.util.MimeTypeUtils;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The endpoint in a reactive application. Actuator would run it on
 * {@code boundedElastic}, which is often exhausted just when someone wants to look. So an
 * event loop calls these operations, and they hand all work to threads of their own.
 */
@EndpointWebExtension(endpoint = LoopMonitorEndpoint.class)
// Boot 3 takes a parameter as optional only with Spring's own annotation.
@SuppressWarnings("deprecation")
class ReactiveExtension implements DisposableBean {

	private static final int THREADS = 2;

	/** Further requests are answered with 503. */
	static final int MAX_WAITING = 256;

	private static final int IDLE_SECONDS = 60;

	private final ThreadPoolExecutor executor = newExecutor();

	private final Scheduler scheduler = Schedulers.fromExecutor(this.executor);

	private final LoopMonitorEndpoint endpoint;

	private final EndpointParts parts;

	ReactiveExtension(LoopMonitorEndpoint endpoint, EndpointParts parts) {
		this.endpoint = endpoint;
		this.parts = parts;
	}

	private static ThreadPoolExecutor newExecutor() {
		CustomizableThreadFactory threads = new CustomizableThreadFactory("loopmonitor-endpoint-");
		threads.setDaemon(true);
		ThreadPoolExecutor executor = new ThreadPoolExecutor(THREADS, THREADS, IDLE_SECONDS, TimeUnit.SECONDS,
				new ArrayBlockingQueue<>(MAX_WAITING), threads);
		executor.allowCoreThreadTimeOut(true);
		return executor;
	}

	@ReadOperation
	public Mono<WebEndpointResponse<Object>> report() {
		return answer(() -> new WebEndpointResponse<>(this.endpoint.report()));
	}

	@ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
	public Mono<WebEndpointResponse<Object>> part(@Selector String file, @Nullable String after) {
		return answer(() -> this.parts.read(file, after));
	}

	@ReadOperation(produces = MimeTypeUtils.TEXT_HTML_VALUE)
	public Mono<WebEndpointResponse<Object>> other(@Selector(match = Selector.Match.ALL_REMAINING) String... path) {
		return answer(() -> this.parts.readOther(path));
	}

	final Mono<WebEndpointResponse<Object>> answer(Callable<WebEndpointResponse<Object>> work) {
		return Mono.fromCallable(work)
			.subscribeOn(this.scheduler)
			.onErrorReturn(RejectedExecutionException.class,
					new WebEndpointResponse<>(WebEndpointResponse.STATUS_SERVICE_UNAVAILABLE));
	}

	@Override
	public void destroy() {
		this.executor.shutdown();
	}

}
