package dev.loopmonitor.requests;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

import brave.handler.MutableSpan;
import brave.handler.SpanHandler;
import brave.propagation.TraceContext;
import depot.Order;
import dev.loopmonitor.loop.source.TraceIds;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import reactor.core.publisher.Hooks;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Other tracers and settings. */
@ExtendWith(OutputCaptureExtension.class)
class SettingsTests {

	private static final List<String> PLACES = List.of("client", "hops");

	@Test
	void braveWorksBehindAProxyAndWithContextPropagation(CapturedOutput log) throws InterruptedException {
		// A hook that is there first wraps each task before ours could see it.
		Hooks.enableAutomaticContextPropagation();
		try (RunningDepot depot = new RunningDepot(List.of(Observers.class), RunningDepot.BRAVE,
				"server.forward-headers-strategy=framework")
			.warmUp(PLACES)) {
			Observers observers = depot.context.getBean(Observers.class);
			HttpClient client = depot.client(HttpProtocol.HTTP11)
				.headers((headers) -> headers.set("X-Forwarded-Host", "shop.example"));
			for (String place : PLACES) {
				depot.settle();
				Order order = RunningDepot.order(place, 300);
				RunningDepot.send(client, order).block(RunningDepot.PATIENCE);
				Stall stall = depot.stallOf(order);
				MutableSpan span = await().until(() -> observers.spans.get(order.traceId()), Objects::nonNull);
				assertThat(stall.route()).as(stall.report()).isEqualTo(order.route());
				assertThat(stall.trace()).isEqualTo(new TraceIds(order.traceId(), span.id(), true));
				assertThat(span.tags()).containsEntry("loopmonitor.stall.culprit", stall.culprit());
			}
			assertThat(log).containsPattern("Trace: [0-9a-f]{32} \\(span [0-9a-f]{16}\\)");
			// The connection is still open, and the stalls are still listed.
			await().atMost(RunningDepot.PATIENCE).untilAsserted(() -> {
				System.gc();
				assertThat(observers.exchanges).isNotEmpty().allMatch((exchange) -> exchange.get() == null);
			});
		}
		finally {
			Hooks.disableAutomaticContextPropagation();
		}
	}

	@Test
	void routesNeedNoTracer() throws InterruptedException {
		try (RunningDepot depot = new RunningDepot(List.of(), RunningDepot.NO_TRACER).warmUp(PLACES)) {
			Stall stall = stall(depot);
			assertThat(stall.route()).isEqualTo("GET /client/{id}");
			assertThat(stall.trace()).isNull();
		}
	}

	@Test
	void switchingItOffRemovesItAll() throws InterruptedException {
		try (RunningDepot depot = new RunningDepot(List.of(Observers.class), RunningDepot.BRAVE,
				"loopmonitor.requests.enabled=false")
			.warmUp(PLACES)) {
			Stall stall = stall(depot);
			assertThat(stall.frame()).startsWith("depot.Work.sleep");
			assertThat(Arrays.asList(stall.route(), stall.triggeredBy(), stall.trace(), stall.delayedRequests()))
				.containsOnlyNulls();
			assertThat(depot.context.getBeanNamesForType(WebFilter.class))
				.noneMatch((name) -> name.contains("Request"));
			assertThat(depot.context.getBean(Observers.class).handlers).contains("reactor.right.reactiveBridge")
				.noneMatch((name) -> name.contains("loopmonitor"));
			Runnable task = () -> {
			};
			assertThat(Schedulers.onSchedule(task)).isSameAs(task);
		}
	}

	private static Stall stall(RunningDepot depot) throws InterruptedException {
		depot.settle();
		Order order = RunningDepot.order("client", 300);
		depot.call(HttpProtocol.HTTP11, order);
		return depot.stallOf(order);
	}

	static class Observers {

		final Map<String, MutableSpan> spans = new ConcurrentHashMap<>();

		final List<WeakReference<ServerWebExchange>> exchanges = new CopyOnWriteArrayList<>();

		final Set<String> handlers = ConcurrentHashMap.newKeySet();

		@Bean
		SpanHandler collector() {
			return new SpanHandler() {

				@Override
				public boolean end(TraceContext context, MutableSpan span, Cause cause) {
					Observers.this.spans.put(span.traceId(), span);
					return true;
				}

			};
		}

		@Bean
		WebFilter observer() {
			return (exchange, chain) -> {
				Connection connection = ServerHttpRequestDecorator.getNativeRequest(exchange.getRequest());
				this.handlers.addAll(connection.channel().pipeline().names());
				if (!"1".equals(exchange.getRequest().getQueryParams().getFirst("ms"))) {
					this.exchanges.add(new WeakReference<>(exchange));
				}
				return chain.filter(exchange);
			};
		}

	}

}
