-- DuckDB SQL that writes csv/ and parquet/ under the current folder. Every value is a function of the row number,
-- drawn with MD5, which no release of DuckDB can change.
CREATE MACRO draw(i, purpose) AS ('0x' || md5(purpose || i)[1:8])::BIGINT / 4294967296;
CREATE MACRO pick(choices, fraction) AS choices[1 + floor(fraction * len(choices))::INTEGER];

CREATE TABLE shifts AS
FROM (VALUES
  (1, 'Morning', 'Lisbon', TIME '06:00:00', DATE '2021-03-01'),
  (2, 'Afternoon', 'Montréal', TIME '14:00:00', DATE '2021-09-13'),
  (3, 'Night', 'Tōkyō', TIME '22:00:00', DATE '2022-04-04'),
  (4, 'Weekend', 'Wellington, NZ', TIME '09:30:00', DATE '2024-01-06')
) t(shift, name, office, starts, since);

-- Reliability is the best of three draws, averaged with a fourth, and sinks a little from shift to shift.
CREATE TABLE workers AS
SELECT id::INTEGER AS id,
       pick(['Ada', 'Bao', 'Chloé', 'Dev', 'Emeka', 'Farah', 'Goran', 'Hana', 'Inés', 'Jun', 'Kofi', 'Lena', 'Mateo',
             'Noor', 'Omar', 'Priya', 'Quinn', 'Ravi', 'Sofia', 'Tariq', 'Uma', 'Vera', 'Wen', 'Yara', 'Zoë'],
            draw(id, 'name')) || ' ' || chr(65 + floor(26 * draw(id, 'initial'))::INTEGER) || '.' AS name,
       ['engineer', 'cloud', 'security'][1 + id % 3] AS role,
       round((3 * greatest(draw(id, 'a'), draw(id, 'b'), draw(id, 'c')) + draw(id, 'd')) / 4 * (1.04 - 0.04 * shift), 4)
         AS reliability,
       shift
FROM (SELECT id, pick([1, 1, 1, 1, 1, 2, 2, 2, 3, 4], draw(id, 'shift')) AS shift FROM range(1, 9001) t(id))
ORDER BY id;

CREATE TABLE airports AS
SELECT (i + 1)::INTEGER AS id,
       upper(front[1:2] || back[1]) AS code,
       front || back AS city,
       floor(2400 * draw(i, 'low') * draw(i, 'high'))::INTEGER AS altitude,
       CASE WHEN i % 11 <> 10 THEN DATE '1930-01-01' + floor(30000 * draw(i, 'opened'))::INTEGER END AS opened
FROM (SELECT i,
             ['Alder', 'Birch', 'Cedar', 'Elm', 'Fern', 'Hazel', 'Maple', 'Rowan'][1 + i // 5] AS front,
             ['brook', 'field', 'haven', 'mere', 'wick'][1 + i % 5] AS back
      FROM range(40) t(i))
ORDER BY id;

CREATE TABLE legs AS
SELECT id::INTEGER AS id,
       src::INTEGER AS src,
       (1 + (src + floor(39 * draw(id, 'dst'))) % 40)::INTEGER AS dst,
       floor(400 * draw(id, 'seats'))::INTEGER AS seats
FROM (SELECT id, 1 + floor(40 * draw(id, 'src')) AS src FROM range(1, 4001) t(id))
ORDER BY id;

COPY shifts TO 'csv/shifts.csv';
COPY workers TO 'csv/workers.csv';
COPY airports TO 'csv/airports.csv';
COPY legs TO 'csv/legs.csv';
COPY shifts TO 'parquet/shifts.parquet';
COPY workers TO 'parquet/workers.parquet';
COPY airports TO 'parquet/airports.parquet';
COPY legs TO 'parquet/legs.parquet';
