-- In how many teams is the engineer the weakest member?
SELECT COUNT(*) AS teams
FROM workers e
JOIN workers c ON c.shift = e.shift
JOIN workers s ON s.shift = c.shift
WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
  AND e.reliability <= LEAST(c.reliability, s.reliability);
