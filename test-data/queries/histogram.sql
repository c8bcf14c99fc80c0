-- How the scores of all teams are distributed. Run it with --chart.
SELECT FLOOR(LEAST(e.reliability, c.reliability, s.reliability) * 20) / 20 AS score, COUNT(*) AS teams
FROM workers e
JOIN workers c ON c.shift = e.shift
JOIN workers s ON s.shift = c.shift
WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
GROUP BY 1
ORDER BY 1;
