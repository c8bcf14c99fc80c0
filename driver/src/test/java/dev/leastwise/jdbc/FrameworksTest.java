package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.PAIRS;
import static dev.leastwise.jdbc.Fixtures.TRILLION;
import static dev.leastwise.jdbc.Fixtures.WORKERS;
import static dev.leastwise.jdbc.Fixtures.pair;
import static dev.leastwise.jdbc.Fixtures.pairs;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.least;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.table;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLSyntaxErrorException;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Record3;
import org.jooq.SQLDialect;
import org.jooq.SelectSeekStep3;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs the real HikariCP, Spring, MyBatis and jOOQ, with no setting but the URL. */
class FrameworksTest extends FolderTest {
    private final HikariDataSource pool = new HikariDataSource();

    record Worker(long id, String name, LocalDate hired) {}

    interface Scores {
        @Select(TRILLION)
        List<Long> page(RowBounds bounds);

        @Select("SELECT name FROM workers WHERE id = #{id}")
        String name(int id);
    }

    @BeforeAll
    static void silenceJooq() {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
    }

    @BeforeEach
    void openPool() {
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(1);
    }

    @AfterEach
    void closePool() {
        pool.close();
    }

    @Test
    void hikariKeepsItsConnectionAfterARefusal() throws SQLException {
        Connection physical;
        try (Connection pooled = pool.getConnection()) {
            physical = pooled.unwrap(JdbcConnection.class);
            pooled.setAutoCommit(false);
            pooled.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            for (String sql :
                    List.of("DELETE FROM workers", "SELECT * FROM workers ASOF JOIN numbers ON id = n", "SELEKT")) {
                assertThrows(
                        SQLSyntaxErrorException.class,
                        () -> pooled.createStatement().execute(sql));
            }
            assertThrows(SQLFeatureNotSupportedException.class, () -> pooled.prepareCall("{call f()}"));
        }
        try (Connection pooled = pool.getConnection()) {
            assertSame(physical, pooled.unwrap(JdbcConnection.class));
            LeastwiseResultSet rows =
                    pooled.createStatement().executeQuery(TRILLION).unwrap(LeastwiseResultSet.class);
            assertTrue(rows.absolute(500L * 500 * 500 * 500));
            assertEquals(500, rows.getInt(1));
        }
    }

    @Test
    void hikariTakesTheDataSourceByName() throws SQLException {
        try (HikariDataSource named = new HikariDataSource()) {
            named.setDataSourceClassName(LeastwiseDataSource.class.getName());
            named.addDataSourceProperty("url", url);
            assertEquals(
                    WORKERS, new JdbcTemplate(named).queryForObject("SELECT COUNT(*) FROM workers", Integer.class));
        }
    }

    @Test
    void springQueriesInsideATransaction() {
        JdbcTemplate jdbc = new JdbcTemplate(pool);
        new TransactionTemplate(new DataSourceTransactionManager(pool)).executeWithoutResult(status -> {
            assertEquals(
                    pairs().subList(600, 610),
                    jdbc.query(PAIRS + " LIMIT ? OFFSET ?", (rows, i) -> pair(rows), 10, 600L));
            LocalDate hired = LocalDate.of(2020, 1, 3);
            assertEquals(
                    new Worker(2, "worker 2", hired),
                    jdbc.queryForObject(
                            "SELECT * FROM workers WHERE hired = ?",
                            DataClassRowMapper.newInstance(Worker.class),
                            hired));
            assertEquals(
                    0, jdbc.queryForObject("SELECT COUNT(*) FROM workers WHERE id = ?", Long.class, (Object) null));
            assertEquals(pairs().size(), countRows(jdbc));
        });
        assertThrows(BadSqlGrammarException.class, () -> jdbc.execute("DELETE FROM workers"));
    }

    private static int countRows(JdbcTemplate jdbc) {
        var copy = jdbc.queryForRowSet(PAIRS);
        assertTrue(copy.last());
        return copy.getRow();
    }

    @Test
    void myBatisJumpsToItsRowBounds() {
        AtomicInteger steps = new AtomicInteger();
        Configuration configuration = new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
        configuration.addMapper(Scores.class);
        configuration.addInterceptor(new StepCounter(steps));
        try (SqlSession session =
                new SqlSessionFactoryBuilder().build(configuration).openSession()) {
            Scores scores = session.getMapper(Scores.class);
            int atLeast800 = 200 * 200 * 200 * 200;
            assertEquals(List.of(800L, 800L, 799L), scores.page(new RowBounds(atLeast800 - 2, 3)));
            assertEquals(3, steps.get());
            assertEquals("worker 7", scores.name(7));
            session.commit(true);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFAULT", "POSTGRES"})
    void jooqPagesCountsAndSeeks(SQLDialect dialect) {
        DSLContext jooq = DSL.using(pool, dialect);
        Field<Long> score = least(number("a", "skill"), number("b", "skill"));
        Field<Long> one = number("a", "id");
        Field<Long> other = number("b", "id");
        Supplier<SelectSeekStep3<Record3<Long, Long, Long>, Long, Long, Long>> pairs =
                () -> jooq.select(score, one, other)
                        .from(table(name("workers")).as("a"))
                        .join(table(name("workers")).as("b"))
                        .on(number("a", "shift").eq(number("b", "shift")))
                        .orderBy(score.desc(), one.asc(), other.asc());
        List<Long> last = pairs().get(599);

        assertEquals(
                pairs().subList(600, 610), pairs.get().limit(10).offset(600).fetch(Record3::intoList));
        assertEquals(
                pairs().subList(600, 610),
                pairs.get()
                        .seek(last.get(0), last.get(1), last.get(2))
                        .limit(10)
                        .fetch(Record3::intoList));
        assertEquals(pairs().size(), jooq.fetchCount(pairs.get()));
        assertEquals(WORKERS, jooq.fetchCount(table(name("workers"))));
        assertTrue(jooq.fetchExists(pairs.get()));
        assertEquals(1, jooq.selectOne().fetchSingle().value1());
    }

    private static Field<Long> number(String table, String column) {
        return field(name(table, column), Long.class);
    }
}
