-- On-call teams of an engineer, a cloud expert and a security expert from one shift. A team is as reliable as its
-- weakest member. This is a page from past row 2^31.
SELECT LEAST(e.reliability, c.reliability, s.reliability) AS score,
       e.shift, e.name AS engineer, c.name AS cloud, s.name AS security
FROM workers e
JOIN workers c ON c.shift = e.shift
JOIN workers s ON s.shift = c.shift
WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
ORDER BY score DESC
LIMIT 10 OFFSET 3000000000;
