package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.ibatis.executor.resultset.ResultSetHandler;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Intercepts;
import org.apache.ibatis.plugin.Invocation;
import org.apache.ibatis.plugin.Signature;

/** Counts the calls of {@code next()} that MyBatis makes, which tells a jump from a walk. */
@Intercepts(@Signature(type = ResultSetHandler.class, method = "handleResultSets", args = Statement.class))
record StepCounter(AtomicInteger steps) implements Interceptor {
    private static final int MOST_STEPS = 1000;

    @Override
    public Object intercept(Invocation invocation) throws Exception {
        invocation.getArgs()[0] = watch(Statement.class, invocation.getArgs()[0]);
        return invocation.proceed();
    }

    private Object watch(Class<?> type, Object target) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getName().equals("next")) {
                assertTrue(steps.incrementAndGet() < MOST_STEPS, "MyBatis walks to its offset");
            }
            Object result = method.invoke(target, arguments);
            return result instanceof ResultSet ? watch(ResultSet.class, result) : result;
        };
        return Proxy.newProxyInstance(StepCounter.class.getClassLoader(), new Class<?>[] {type}, handler);
    }
}
