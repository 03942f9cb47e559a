-- The first `and` belongs to `between`, and the second binds tighter than `or`.
select b.*, count(*) loans
from books b join copies c using (isbn) left outer join loans l on l.copy = c.id
where b.year between 1900 and 1950 + 9 and b.title not like '100!%%' escape '!'
   or b.isbn not in (select isbn from withdrawn)
group by b.isbn
order by loans desc
limit 10 offset 20;
