-- The median team of each shift.
SELECT h.name AS shift, COUNT(*) AS teams, MEDIAN(LEAST(e.reliability, c.reliability, s.reliability)) AS median
FROM workers e
JOIN workers c ON c.shift = e.shift
JOIN workers s ON s.shift = c.shift
JOIN shifts h ON h.shift = e.shift
WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
GROUP BY h.name
ORDER BY median DESC;
