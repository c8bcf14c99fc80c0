-- Three-leg routes by the seats of their tightest leg. The query has a bad path, so a jump takes a few linear passes.
SELECT LEAST(a.seats, b.seats, c.seats) AS seats, a.src AS origin, b.src AS via1, c.src AS via2, c.dst AS destination
FROM legs a
JOIN legs b ON b.src = a.dst
JOIN legs c ON c.src = b.dst
ORDER BY 1 DESC
LIMIT 10 OFFSET 20000000;
